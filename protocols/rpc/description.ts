// Between our schemas and postcard-schema's descriptions, which are what keys hash and discovery sends.

import { checkArgument } from "../../bindings/arguments.js";
import { badSchema } from "../../bindings/errors.js";
import { array, enumeration, map, option, result, seq, struct, tuple } from "../../bindings/schema/containers.js";
import { type BodyNode, type Field, MAX_HEIGHT, type Node, nodeOf, schemaOf } from "../../bindings/schema/node.js";
import { bytes, unit } from "../../bindings/schema/primitives.js";
import type { Body, Schema } from "../../bindings/schema/types.js";
import { quote } from "../../bindings/wording.js";
import { NamedType } from "./named-type.js";

type Kind = NamedType["ty"];
type Member<T> = { name: string; ty: T };

/** Each copy of an array's item is described, and hashed, on its own. */
const MAX_ARRAY_LENGTH = 1 << 20;

const STRUCTS = { unit: "UnitStruct", newtype: "NewtypeStruct", tuple: "TupleStruct", named: "Struct" };
const VARIANTS = { unit: "UnitVariant", newtype: "NewtypeVariant", tuple: "TupleVariant", named: "StructVariant" };

/**
 * The same schema, with the key of another description. Rust's `derive(Schema)` ignores most serde
 * attributes, so a type that uses them is not described as it is sent. `postcard gen` writes this where it is needed.
 */
export function describedAs<T, Form, In = never, Out = unknown>(
  schema: Schema<T, Form, In, Out>,
  description: NamedType,
): Schema<T, Form, In, Out> {
  checkArgument(typeof description?.ty?.tag === "string", "the description", "a NamedType", description);
  return schemaOf({ ...nodeOf(schema, "the argument of describedAs"), described: () => description });
}

export function describe(root: Node): NamedType {
  const done = new Map<Node, NamedType>();
  const open = new Set<Node>();

  function visit(node: Node): NamedType {
    const known = done.get(node) ?? describedBy(node);
    if (known) return known;
    if (open.has(node) || open.size > MAX_HEIGHT) throw badSchema("a recursive type has no postcard-rpc key");
    open.add(node);
    const described =
      node.kind === "lazy" ? visit(node.force()) : node.kind === "transform" ? visit(node.inner) : named(node);
    open.delete(node);
    done.set(node, described);
    return described;
  }

  function body(of: BodyNode, tags: typeof STRUCTS): Kind {
    const tag = tags[of.form];
    const field = ({ name, type }: Field): Member<NamedType> => ({ name, ty: visit(type) });
    if (of.form === "unit") return { tag };
    return {
      tag,
      value: of.form === "newtype" ? visit(of.inner) : of.form === "tuple" ? of.items.map(visit) : of.fields.map(field),
    };
  }

  function named(node: Node): NamedType {
    const as = (tag: string, value?: unknown): NamedType => ({ name: node.kind, ty: value ? { tag, value } : { tag } });
    switch (node.kind) {
      case "bytes":
        return as("Seq", visit({ kind: "u8" }));
      case "rest":
        throw badSchema("p.rest has no postcard-rpc key, since no Rust type is sent that way; use p.bytes");
      case "any":
      case "timestamp":
        throw badSchema(`p.${node.kind} has no postcard-rpc key, since postcard cannot carry it; give the type`);
      case "option":
        return as("Option", visit(node.inner));
      case "seq":
        return as("Seq", visit(node.item));
      case "array":
        if (node.length > MAX_ARRAY_LENGTH) throw badSchema(`an array of ${node.length} is too long to have a key`);
        return as("Tuple", new Array(node.length).fill(visit(node.item)));
      case "tuple":
        return as("Tuple", node.items.map(visit));
      case "map":
        return as("Map", { key: visit(node.key), val: visit(node.value) });
      case "struct":
        return { name: node.kind, ty: body(node.body, STRUCTS) };
      case "enum": {
        // The crate's own `Result` has tuple variants, where a derived enum would have newtypes.
        const form = (of: BodyNode): BodyNode =>
          node.result && of.form === "newtype" ? { form: "tuple", items: [of.inner] } : of;
        const value = node.variants.map((variant) => ({ name: variant.name, ty: body(form(variant.body), VARIANTS) }));
        return { name: node.result ? "Result<T, E>" : node.kind, ty: { tag: "Enum", value } };
      }
      default:
        return as(node.kind[0].toUpperCase() + node.kind.slice(1));
    }
  }

  return visit(root);
}

/** The descriptions directly inside one. */
export function typesIn({ tag, value }: Kind): NamedType[] {
  if (tag === "Enum") return (value as Member<Kind>[]).flatMap(({ ty }) => typesIn(ty));
  if (tag === "Struct" || tag === "StructVariant") return (value as Member<NamedType>[]).map(({ ty }) => ty);
  if (tag === "Map") return [(value as { key: NamedType }).key, (value as { val: NamedType }).val];
  return value ? [value as NamedType].flat() : [];
}

/** The schema of what a device described, with the default shapes. It keeps that description's key. */
export function schemaFor(type: NamedType): Schema {
  return describedAs(plainSchemaFor(type), type);
}

function plainSchemaFor({ name, ty }: NamedType): Schema {
  const parts = (): Schema[] => typesIn(ty).map(plainSchemaFor);
  switch (ty.tag) {
    case "Unit":
      return unit;
    case "ByteArray":
      return bytes;
    case "Schema":
      return NamedType;
    case "Option":
      return option(parts()[0]);
    case "Seq":
      return typesIn(ty)[0].ty.tag === "U8" ? bytes : seq(parts()[0]);
    case "Tuple": {
      // An array is described as a tuple, and its code is far shorter than that tuple's.
      const members = typesIn(ty);
      const isArray =
        members.length > 2 && members.every((each) => !each.ty.value && each.ty.tag === members[0].ty.tag);
      return isArray ? array(plainSchemaFor(members[0]), members.length) : tuple(parts());
    }
    case "Map":
      return map(...(parts() as [Schema, Schema]));
    case "Enum": {
      const variants = ty.value as Member<Kind>[];
      const isResult =
        name.startsWith("Result<") &&
        variants.map((each) => `${each.name} ${typesIn(each.ty).length}`).join() === "Ok 1,Err 1";
      return isResult ? result(...(parts() as [Schema, Schema])) : enumeration(byName(variants, bodyFor));
    }
    default: {
      if (!ty.tag.endsWith("Struct")) return schemaOf({ kind: ty.tag.toLowerCase() } as Node);
      // This one is described with two fields that serde does not send.
      const isSocket = name === "SocketAddrV6" && ty.tag === "Struct";
      return struct(bodyFor(isSocket ? { ...ty, value: (ty.value as unknown[]).slice(0, 2) } : ty));
    }
  }
}

function bodyFor(kind: Kind): Body {
  if (kind.tag.startsWith("Struct")) return byName(kind.value as Member<NamedType>[], plainSchemaFor);
  const members = typesIn(kind).map(plainSchemaFor);
  return kind.tag.startsWith("Tuple") ? members : (members[0] ?? null);
}

function byName<T, Made>(members: Member<T>[], make: (ty: T) => Made): Record<string, Made> {
  const names = new Set<string>();
  for (const { name } of members) {
    if (names.has(name)) throw badSchema(`the name ${quote(name)} is used twice`);
    names.add(name);
  }
  return Object.fromEntries(members.map(({ name, ty }) => [name, make(ty)]));
}

/** The description that `describedAs` gave a schema, if any. */
export function describedBy(node: Node): NamedType | undefined {
  return node.described?.() as NamedType | undefined;
}

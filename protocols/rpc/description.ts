// From a schema to postcard-schema's description of its type, which is what a key hashes and discovery sends.

import { checkArgument } from "../../bindings/arguments.js";
import { badSchema } from "../../bindings/errors.js";
import { type BodyNode, type Field, MAX_HEIGHT, type Node, nodeOf, schemaOf } from "../../bindings/schema/node.js";
import type { Schema } from "../../bindings/schema/types.js";
import type { Kind, Member, NamedType } from "./named-type.js";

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

/** The description that `describedAs` gave a schema, if any. */
export function describedBy(node: Node): NamedType | undefined {
  return node.described?.() as NamedType | undefined;
}

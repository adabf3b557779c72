// From postcard-schema's description of a type to a schema.

import { badSchema } from "../../bindings/errors.js";
import { array, enumeration, map, option, result, seq, struct, tuple } from "../../bindings/schema/containers.js";
import { type Node, schemaOf } from "../../bindings/schema/node.js";
import { bytes, unit } from "../../bindings/schema/primitives.js";
import type { Body, Schema } from "../../bindings/schema/types.js";
import { quote } from "../../bindings/wording.js";
import { describedAs, typesIn } from "./description.js";
import { type Kind, type Member, NamedType } from "./named-type.js";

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

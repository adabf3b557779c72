// postcard-schema's description of a type, which a device sends when it is asked what it offers.

import { enumeration, seq, struct } from "../../bindings/schema/containers.js";
import { lazy } from "../../bindings/schema/lazy.js";
import { nodeOf, schemaOf } from "../../bindings/schema/node.js";
import { string } from "../../bindings/schema/primitives.js";
import type { Schema } from "../../bindings/schema/types.js";

export interface NamedType {
  name: string;
  ty: Kind;
}

export interface Kind {
  tag: string;
  value?: unknown;
}

/** A field, whose `ty` is a `NamedType`, or a variant, whose `ty` is a `Kind`. */
export interface Member<T> {
  name: string;
  ty: T;
}

/* @__NO_SIDE_EFFECTS__ */
function describeItself(): Schema<NamedType> {
  const type = lazy(() => self);
  const fields = seq(struct({ name: string, ty: type }));
  const variant = enumeration({
    UnitVariant: null,
    NewtypeVariant: type,
    TupleVariant: seq(type),
    StructVariant: fields,
  });
  const leaves = "Bool I8 U8 I16 I32 I64 I128 U16 U32 U64 U128 Usize Isize F32 F64 Char String ByteArray".split(" ");
  const self: Schema<NamedType> = struct({
    name: string,
    ty: enumeration({
      ...Object.fromEntries(leaves.map((name) => [name, null])),
      Option: type,
      Unit: null,
      UnitStruct: null,
      NewtypeStruct: type,
      Seq: type,
      Tuple: seq(type),
      TupleStruct: seq(type),
      Map: { key: type, val: type },
      Struct: fields,
      Enum: seq(struct({ name: string, ty: variant })),
      Schema: null,
    }),
  });
  return schemaOf({ ...nodeOf(self, "a type"), described: () => ({ name: "NamedType", ty: { tag: "Schema" } }) });
}

export const NamedType: Schema<NamedType> = describeItself();

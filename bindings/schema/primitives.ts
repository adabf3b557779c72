import { type Node, schemaOf } from "./node.js";
import type { Schema } from "./types.js";

/* @__NO_SIDE_EFFECTS__ */
function primitive<T, Kind extends Node["kind"], In, Out>(kind: Kind): Schema<T, Kind, In, Out> {
  return schemaOf({ kind } as Node);
}

/** `()` and `PhantomData`: `null`, in no bytes. */
export const unit: Schema<null, "unit"> = primitive("unit");
export const bool: Schema<boolean, "bool"> = primitive("bool");
/** `char`: a string of one code point. */
export const char: Schema<string, "char"> = primitive("char");
/** `String` and `&str`. */
export const string: Schema<string, "string"> = primitive("string");
/** `Vec<u8>` and `&[u8]`. A `[u8; N]` has no length on the wire, so it is `array(u8, N)`. */
export const bytes: Schema<Uint8Array, "bytes", never, Uint8Array<ArrayBuffer>> = primitive("bytes");
/** The bytes up to the end of the message's frame, with no length before them. It comes last in a message. */
export const rest: Schema<Uint8Array, "rest", never, Uint8Array<ArrayBuffer>> = primitive("rest");

export const u8: Schema<number, "u8"> = primitive("u8");
export const i8: Schema<number, "i8"> = primitive("i8");
export const u16: Schema<number, "u16"> = primitive("u16");
export const i16: Schema<number, "i16"> = primitive("i16");
export const u32: Schema<number, "u32"> = primitive("u32");
export const i32: Schema<number, "i32"> = primitive("i32");
export const f32: Schema<number, "f32"> = primitive("f32");
export const f64: Schema<number, "f64"> = primitive("f64");

export const u64: Schema<bigint, "u64", bigint | number> = primitive("u64");
export const i64: Schema<bigint, "i64", bigint | number> = primitive("i64");
export const u128: Schema<bigint, "u128", bigint | number> = primitive("u128");
export const i128: Schema<bigint, "i128", bigint | number> = primitive("i128");
/** 64 bits on the wire, whatever the device. */
export const usize: Schema<bigint, "usize", bigint | number> = primitive("usize");
/** 64 bits on the wire, whatever the device. */
export const isize: Schema<bigint, "isize", bigint | number> = primitive("isize");

/** Any value of a self-describing format, as that format gives it without a schema. Postcard refuses it. */
export const any: Schema<unknown, "not nullable"> = /* @__PURE__ */ schemaOf({ kind: "any" });
/** A time, in a self-describing format's own type for one. Postcard refuses it. */
export const timestamp: Schema<Date, "timestamp"> = primitive("timestamp");

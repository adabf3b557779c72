/**
 * What a MessagePack head announces. From `String` to `Ext` bytes follow it, and after `Array` and
 * `Map`, other values. This file is both AssemblyScript and TypeScript.
 */
export const enum Kind {
  Nil,
  Bool,
  /** An integer from zero up, in a signed form or not. */
  Unsigned,
  Negative,
  Float32,
  Float64,
  String,
  Bytes,
  Ext,
  Array,
  Map,
  /** The byte c1, or no head at all. */
  Invalid,
}

/**
 * What a head announces, in a format whose values each start with one. From `String` to `Ext` bytes follow it, and after
 * `Array`, `Map` and `Tag`, other values. This file is both AssemblyScript and TypeScript.
 */
export const enum Kind {
  Nil,
  Bool,
  /** An integer from zero up, in a signed form or not. */
  Unsigned,
  /** Its argument is the two's complement. */
  Negative,
  Float32,
  Float64,
  String,
  Bytes,
  Ext,
  Array,
  Map,
  /** A byte that starts no value, or no head at all. MessagePack has none of the kinds after this. */
  Invalid,
  /** Its argument is the tag's number, and one value follows. */
  Tag,
  /** A simple value besides false, true and null. 23 is `undefined`. */
  Simple,
  /** An integer below what i64 holds: -1 minus the argument. */
  Huge,
  /** A string, bytes, an array or a map with no length. Its argument is that kind, and its parts run up to a `Break`. */
  Indefinite,
  Break,
}

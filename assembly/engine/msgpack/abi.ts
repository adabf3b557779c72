// What the MessagePack engine and its bindings agree on, besides `../abi.ts`. This file is both
// AssemblyScript and TypeScript.
//
// With a schema, the tape is just as postcard's. A program has the ops that steer, and `Count`,
// `Times`, `Column`, `Safe` and `Mark`, from `Op`. The rest are here.

/**
 * A name in a program is `length, flag`, and then its UTF-8 in whole words. The flag says that a
 * field is optional, or that a variant has a body. Ops point at names as they do at targets.
 */
export const enum Pack {
  /** `target`: jumps on nil. */
  Option = 32,
  /** `index, name, struct`: the key of a field, which the next ops read or write. */
  Field,
  /** `struct` */
  EndStruct,
  /** The op that follows, an `Integer` or a `Float`, takes the counted items. */
  Run,
  /** Around a map whose keys are written in order. */
  StartSorted,
  EndSorted,
  /** A whole message, without a schema. */
  Any,
  /** `count, ...steps`: a whole message, of which only the matches are kept. A step is a `Step`, an i64 and a name. */
  Query,
  /** `isStruct`. This op and all after it start by reading a head. */
  Unit,
  Bool,
  /** `size, signed, order`: `order` is an `Order`. */
  Integer,
  /** `size` */
  Float,
  Char,
  /** `max` */
  String,
  /** `max` */
  Bytes,
  /** `count`: an array of just so many items, which are then the counted ones. */
  Array,
  /** `max` */
  Map,
  /** `count, ...names, target`: the first field's ops are at the target. */
  Struct,
  /** `count, ...names, ...targets` */
  Variant,
}

/** To serde, a fixint is an array of its bytes. */
export const enum Order {
  None,
  Little,
  Big,
}

export const enum Step {
  Name,
  /** An index, an integer key, or a key that is its digits. */
  Unsigned,
  Negative,
  Wildcard,
}

/** More bits of `Header.Flags`. */
export const enum Format {
  StructsAsMaps = 0x100,
  OmitNone = 0x200,
  RefuseUnknown = 0x400,
  FixedIntegers = 0x800,
  SmallFloats = 0x1000,
  SortKeys = 0x2000,
  RawStrings = 0x4000,
  ExactTimestamps = 0x8000,
  RawMatches = 0x10000,
  Recursive = 0x20000,
}

/** Without a schema, each value on the tape is one of these bytes and then a slot. Strings and bytes are as ever. */
export const enum Tag {
  Nil,
  False,
  True,
  /** i32 */
  Int,
  /** f64: a safe integer, or when encoding, any number. */
  Number,
  /** Only when decoding. */
  Float32,
  Float64,
  /** u64 */
  Unsigned,
  /** i64 */
  Negative,
  String,
  Bytes,
  /** Bytes that are one encoded value. */
  Raw,
  /** f64 milliseconds */
  Date,
  /** i64 seconds, u32 nanoseconds */
  Timestamp,
  /** i8 type; when decoding, u32 offset in the payload; bytes */
  Ext,
  /** u32 count; when decoding, u32 address after the items. So have all that follow. */
  Array,
  Map,
  /** A map whose keys are all strings. */
  Object,
  /** An object whose items are followed by its `Layout`. */
  Record,
}

/** Byte offsets in what names a record's keys, so that the host can tell a set that it has met before. */
export const enum Layout {
  Hash = 0,
  /** In bytes, a multiple of four. */
  Size = 4,
  /** The keys as they were on the wire, and then zeros. */
  Keys = 8,
}

/** Byte offsets in the stack's record of an open container. After a failure, `Register.Count` has the innermost. */
export const enum Frame {
  /** Zero in the outermost. */
  Parent = 0,
  /** The tape address of its tag. */
  Slot = 4,
  /** The items left, the current one included. Keys are items. */
  Left = 8,
  /** The tape address of the current key's tag. */
  Key = 12,
  Size = 16,
}

/** In `Register.Found`, after `BadValue` or `BadEncoding`. */
export const enum Problem {
  /** The head does not fit the type. */
  Mismatch,
  MissingField,
  UnknownField,
  RepeatedField,
  /** A variant with a body came as a bare name, or one without came with a value. */
  VariantForm,
  BadTimestamp,
  NotADate,
}

/** Byte offsets in what a failure under a schema leaves at `Register.Stack`: the head at fault. */
export const enum Culprit {
  Argument = 0,
  Kind = 8,
  /** The address of the bytes after it. */
  Body = 12,
  /** Whether those have been stepped over. */
  IsRead = 16,
  Size = 20,
}

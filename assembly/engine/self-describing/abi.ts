// What the engine of the self-describing formats and its bindings agree on, besides `../abi.ts`. This file is both
// AssemblyScript and TypeScript.
//
// With a schema, the tape is just as postcard's. A program has the ops that steer, and `Count`,
// `Times`, `Column`, `Safe` and `Mark`, from `Op`. The rest are here. Ops point at data in the program as they do at
// targets: at a `Name` or at `Members`, which `names.ts` has, or at a length and its bytes.

/** The ops that only these formats have. Their numbers follow those of `Op`. */
export const enum FormatOp {
  /** `target`: jumps on nil. */
  Option = 32,
  /**
   * `index, key, name, members, default`: a field's key, whose value the next ops read or write. `key` is written, and
   * `name` is what is expected to be read. `default` is its encoded default, or a `Missing`.
   */
  Field,
  /** `tape, target`: leaves a field out of a map and jumps, if its value is the one that has this tape. */
  Omit,
  /** `tape, index, members`: likewise for a field of an array, which is left out if all after it are too. */
  Trim,
  /** `members` */
  EndStruct,
  /** `members, key, position, ...targets`: finds a tag among a struct's fields, and jumps. It takes no input. */
  FindTag,
  /** `name`: the value of such a tag. */
  TagValue,
  /** With `ZeroValues` or `Interned`, reads the head for the op that follows, which then does not. */
  Head,
  /** With `ZeroValues`, follows the items of an `Array`. */
  EndArray,
  /** The op that follows, an `Integer` or a `Float`, takes the counted items. */
  Run,
  /** Around a map whose keys are written in order. */
  StartSorted,
  EndSorted,
  /** `isTraced, isTime`: a value without a schema. A traced tape has the address after it, and then it. */
  Any,
  /** `count, ...steps`: a whole message, of which only the matches are kept. A step is a `Step`, an i64 and a name. */
  Query,
  /** `mayBeArray`. This op and all after it start by reading a head. */
  Unit,
  Bool,
  /** `size, signed, order`: `order` is an `Order`. */
  Integer,
  /** `size` */
  Float,
  Char,
  /** `max` */
  String,
  /** `max, isSeq`: `isSeq` writes them as an array of integers. */
  Bytes,
  /** `count`: an array of just so many items, which are then the counted ones. */
  Array,
  /** `max` */
  Map,
  /** `target, ...members`: the first field's ops are at the target. */
  Struct,
  /** `members, ...targets` */
  Variant,
}

/** How a missing field is read, if it has no default. */
export const enum Missing {
  /** An option is None. Any other type is an error, or with `ZeroValues` its zero. */
  Absent,
  /** It is an error, whatever its type. */
  Required,
}

/** The bits of `Members.rules`. */
export const enum Rule {
  WritesMap = 1,
  /** It has an `Omit` or a `Trim`. */
  MayShrink = 2,
  RefusesUnknown = 4,
  /** An integer key is a member's index. */
  ByIndex = 8,
  /** It is a tuple, so it is never a map. */
  Unnamed = 16,
  /** Whatever else its map or array has is skipped, as with a variant that is not known. */
  SkipsRest = 32,
}

/** To serde, a fixint is an array of its bytes. */
export const enum Order {
  None,
  Little,
  Big,
}

/** One step of a query's path. */
export const enum Step {
  Name,
  /** An index, an integer key, or a key that is its digits. */
  Unsigned,
  Negative,
  Wildcard,
}

/** The bits of `Header.Flags` after those of `Flag`. One with no comment is the codec option of a like name. */
export const enum FormatFlag {
  ZeroValues = 0x100,
  Interned = 0x200,
  /** Without a schema, every number is written as a float. */
  AlwaysFloats = 0x400,
  FixedIntegers = 0x800,
  SmallFloats = 0x1000,
  SortKeys = 0x2000,
  RawStrings = 0x4000,
  ExactTimestamps = 0x8000,
  /** A query gives each match still encoded. */
  RawMatches = 0x10000,
  /** The schema is recursive, so `skip` notes where containers end. */
  Recursive = 0x20000,
  /** A plain `Vec<u8>` is written as an array. */
  ByteSeqs = 0x40000,
  /** Reading also takes a char as its number, and a unit as an empty array. */
  EitherForm = 0x80000,
  /** Writes a char as its number, and a unit as an empty array. */
  Minicbor = 0x100000,
  /** With `SortKeys`: keys go by their encoded bytes, a struct's too. */
  Deterministic = 0x200000,
  /** Without a schema, a time is a tag like any other. */
  TimesAsTags = 0x400000,
}

/**
 * Without a schema, each value on the tape is one of these bytes and then a slot. Strings and bytes have their usual
 * slots.
 */
export const enum Tag {
  Nil,
  False,
  True,
  /** i32 */
  Int,
  /** f64: a safe integer, or when encoding, any number. */
  Number,
  Float32,
  Float64,
  /** u64 */
  Unsigned,
  /** i64 */
  Negative,
  /** u64: -1 minus this. */
  Huge,
  /** u8: a simple value of CBOR. */
  Simple,
  String,
  Bytes,
  /** Bytes that are one encoded value. */
  Raw,
  /** f64 milliseconds */
  Date,
  /** i64 seconds, u32 nanoseconds */
  Timestamp,
  /** i16 type; when decoding, u32 offset in the payload; bytes */
  Ext,
  /** u32 count; when decoding, u32 address after the items. The slots of all later tags start in the same way. */
  Array,
  Map,
  /** A map whose keys are all strings. */
  Object,
  /** An object whose items are followed by its `Layout`. */
  Record,
  /** One item, after the u64 number of its tag and, when decoding, the u32 offset of that in the payload. */
  Tagged,
}

/** Byte offsets in the list of keys after a `Record`. By that list, the host knows a set of keys that it has met. */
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
  /** An array is short of fields, and it cannot be told which. */
  ShortArray,
  MissingTag,
  /** A reference to a string that has not come. */
  UnknownString,
  /** A tag of a time or a bignum holds something else. */
  TagContent,
  /** It was found in a pass over the whole message, so no path leads to it. This may come after `UnexpectedEnd` too. */
  Ahead,
}

/** Byte offsets in what a failure under a schema leaves at `Register.Stack`: the head at fault. */
export const enum Culprit {
  Argument = 0,
  Kind = 8,
  /** The address of its bytes, if it is a key and they have come. Otherwise zero. */
  Body = 12,
  Size = 16,
}

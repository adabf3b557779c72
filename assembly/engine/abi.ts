// What the engine and the bindings agree on. This file is both AssemblyScript and TypeScript.
//
// Memory, from address zero:
//
//   registers | stack | static data | programs | input | narrow pool | wide pool | scratch | tape    decoding
//   registers | stack | static data | programs | tape | payload | frame                             encoding
//
// The tape holds a message's scalars in schema order, little-endian and unaligned:
//
//   number            its own width          bool, option's tag   1 byte
//   char              u32 scalar             count, variant       u32
//   string, bytes     decoding: u32 start and u32 end address; a string lies in one of the pools, unless
//                     it is long and ASCII
//                     encoding: u32 length, then the bytes; or for a joined string, a `Joined` record

/** A program is a `Header` and then 32-bit words: an op, then its operands. Targets are byte offsets in it. */
export const enum Op {
  /**
   * `size, 0, ...mask`: up to `MAX_COPY` bytes that are the same on the wire and on the tape. No
   * bit of the four-word mask may be set in them, which is how the bools among them are checked.
   */
  Copy,
  /** `size, target, ...mask`: a `Copy` that ends in an option's tag, and jumps if that is zero. */
  Option,
  /** `count`: a `Times` that is always followed by `Run`, and saves its dispatch. */
  Fields,
  /** `size, signed`: the counted items are varints, of 2, 4 or 8 bytes on the tape. */
  Run,
  /** `max`: reads the count of a seq or map, for the op that follows. */
  Count,
  /** `max` */
  String,
  /** `max` */
  Bytes,
  /** `count, ...targets, other`: jumps to the variant's code. An unknown index is `other`, unless that is `count`. */
  Variant,
  /** `count`: as `Count`, for a number that the schema fixes. */
  Times,
  /** `target`: starts a loop over the counted items, or jumps if there are none. */
  Loop,
  /** `target`: jumps back while items are left. */
  Next,
  /** `target` */
  Jump,
  /** `target, levels`: `levels` is 1 where the call goes a level into a recursive type, else 0. */
  Call,
  Return,
  End,
  /** `from, to`: leaves the tape's place in one word of the program, and takes up the one in another. */
  Switch,
  /** `size`: the counted items are each this many bytes, the same on the wire and on the tape. */
  Block,
  /** `size, columns, place, spare`: sets aside the tape for a column of the counted items, and notes its place. */
  Column,
  /** `16, signed`: one varint of 128 bits. */
  Wide,
  /** `4, 0` */
  Char,
  /** `size, 0`: a big-endian fixint. */
  Reverse,
  /** `size, signed`: the integer just decoded must be one that a double holds safely. */
  Safe,
  /** The counted items take no bytes: charges them to the limit on those. */
  Empty,
  /** Puts the input's address on the tape. Only traced programs have it. */
  Mark,
  /** `max`: all the bytes that are left, with no length before them. Its slot is that of `Bytes`. */
  Rest,
  /**
   * `target, length, ...bytes`: comes before a field, and holds the bytes of its default. If the input has ended, they
   * are read in its place. With a `length` of `NO_DEFAULT`, an input that has ended stays so.
   */
  Fill,
}

export const NO_DEFAULT = -1;

/** The `Header.PrefixWidth` of a varint. */
export const VARINT_PREFIX = 10;

export const MAX_COPY = 16;

/** After each column, for the bytes that an op stores past its slot. */
export const COLUMN_GAP = 16;

/** A message up to this size is also copied to `Register.Stack`, where the host keeps ready-made views of it. */
export const MAX_SHORT_MESSAGE = 256;

/** From this many varints of 16 or 32 bits in a row, taking them four at a time pays. */
export const MIN_LONG_RUN = 16;

/** From this many bytes, the host makes a string by a call of its own, and does not cut it from a larger one. */
export const MIN_LONG_STRING = 384;

/** Emitted code may pass this many bytes of input, and of tape, between two checks of its bounds. */
export const MAX_UNCHECKED = 512;

/**
 * Byte offsets in the slot of a joined string. The host joins neighbouring strings into a piece, and
 * writes that as UTF-16 with one call. The room for a piece follows the slot of its first string.
 */
export const enum Joined {
  /** The string's length in UTF-16 units, with its bits inverted. The sign tells it from a length in bytes. */
  Units = 0,
  /** The bytes of room after this slot, whose text starts at the first even address. Zero in a piece's later strings. */
  Room = 4,
  Size = 8,
}

/** Byte offsets in a program. */
export const enum Header {
  Flags = 0,
  MaxBytes = 4,
  MaxDepth = 8,
  MaxEmptyItems = 12,
  /** In bits; zero without a checksum. */
  CrcWidth = 16,
  /** The address of the checksum's tables, which `prepare` fills in. */
  Digest = 20,
  CrcPoly = 24,
  CrcInit = 32,
  CrcXorOut = 40,
  /** The width of the length before each message: 1, 2, 4 or `VARINT_PREFIX`. Zero without one. */
  PrefixWidth = 48,
  /** The offset of what earlier messages of a stream have defined, as a length and bytes. Zero if there is nothing. */
  History = 52,
  Code = 56,
}

export const enum Flag {
  HasStrings = 1,
  Exact = 2,
  Cobs = 4,
  CrcRefIn = 8,
  CrcRefOut = 16,
  CrcBigEndian = 32,
  PrefixBigEndian = 64,
  /** The value depends on where its bytes end, as with `Rest` and `Fill`. */
  NeedsEnd = 128,
}

/** What surrounds the message to decode. */
export const enum Context {
  /** Nothing may follow it, if the program is exact. */
  Alone,
  /** Anything may follow it. */
  Front,
  /** It is one of many, so bytes after the checksum in its frame are a swallowed message. */
  Stream,
}

/** Addresses of the engine's registers, of 32 bits unless stated. With the stack after them, they are its whole state. */
export const enum Register {
  /** The items that are left for the next op. */
  Count = 4,
  /** The next op, or the one that failed, as an offset in its program. */
  Op = 8,
  StackTop = 12,
  LevelsLeft = 16,
  EmptyItemsLeft = 20,
  /** The next input byte, or the start of the op's bytes that failed. */
  Cursor = 24,
  /** After a failure: the length, count or index that was read, or the address of bad UTF-8. */
  Found = 28,
  /** The `Cause` of a failure. */
  Cause = 32,
  /** The tape address of the last `Mark`. */
  LastMark = 36,
  /** Where the message's payload starts, when decoding; where the output does, when encoding. */
  Payload = 40,
  PayloadEnd = 44,
  /** The address after the last message that was decoded or refused, framing included. */
  Next = 48,
  NarrowEnd = 52,
  WideStart = 56,
  WideEnd = 60,
  TapeStart = 64,
  TapeEnd = 68,
  /** When encoding, the text of the next joined string. */
  Text = 72,
  /** Not zero if the pools ran out. The host then makes the same call again, which gives them this much to spare. */
  SpareText = 76,
  /** An f64: the bytes of the last prefixed frame that lie past the input. `Infinity` if its length is malformed. */
  Missing = 80,
  /** After `BadCrc`, the bytes of the right checksum, up to eight. */
  Checksum = 88,
  Stack = 96,
}

/** Which part of a message failed. */
export const enum Cause {
  /** The item at the last mark. */
  Value,
  /** The checksum or the bytes after the value, at `Register.Cursor` in the payload. */
  Tail,
  /** A part of a value that has no schema, likewise. */
  Unmarked,
  /** The message as a whole or what follows it, at `Register.Cursor` in the input. */
  Frame,
  Memory,
}

/** Byte offsets in the record that `receiveMany` puts before each message's tape. */
export const enum Entry {
  Status = 0,
  /** The addresses of the message's input. */
  Start = 4,
  End = 8,
  /** The address of the next entry. */
  Next = 12,
  Size = 16,
}

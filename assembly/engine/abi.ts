// What the engine and the bindings agree on. This file is both AssemblyScript and TypeScript.
//
// Memory, from address zero:
//
//   registers | stack | static data | programs | input | narrow pool | wide pool | tape    decoding
//   registers | stack | static data | programs | tape | payload | frame                   encoding
//
// The tape holds a message's scalars in schema order, little-endian and unaligned:
//
//   number            its own width          bool, option's tag   1 byte
//   char              u32 scalar             count, variant       u32
//   string, bytes     decoding: u32 start and u32 end address; a string lies in one of the pools
//                     encoding: u32 length, then the bytes

/** A program is a `Header` and then 32-bit words: an op, then its operands. Targets are byte offsets in it. */
export const enum Op {
  /** `size`: up to `MAX_COPY` bytes that are the same on the wire and on the tape. */
  Copy,
  Bool,
  U16,
  I16,
  U32,
  I32,
  U64,
  I64,
  U128,
  I128,
  Char,
  /** `size`: a big-endian fixint. */
  Reverse,
  /** `size, signed`: the integer just decoded must be one that a double holds safely. */
  Safe,
  /** `max` */
  String,
  /** `max` */
  Bytes,
  /** `target`: jumps if the value is absent. */
  Option,
  /** `count, ...targets`: jumps to the variant's code. */
  Variant,
  /** `max`: reads the count of a seq or map, for the op that follows. */
  Count,
  /** `count`: as `Count`, for a number that the schema fixes. */
  Times,
  /** The counted items take no bytes: charges them to the limit on those. */
  Empty,
  /** `op, size`: the counted items are each one `Copy`, or one varint of 16 to 64 bits. */
  Run,
  /** `target`: starts a loop over the counted items, or jumps if there are none. */
  Loop,
  /** `target`: jumps back while items are left. */
  Next,
  /** `target` */
  Jump,
  /** `target, levels`: `levels` is 1 where the call goes a level into a recursive type, else 0. */
  Call,
  Return,
  /** Puts the input's address on the tape. Only programs that explain a message have it. */
  Mark,
  End,
}

export const MAX_COPY = 16;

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
  Code = 48,
}

export const enum Flag {
  HasStrings = 1,
  Exact = 2,
  Cobs = 4,
  CrcRefIn = 8,
  CrcRefOut = 16,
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

/** Addresses of the engine's 32-bit registers. With the stack after them, they are its whole state. */
export const enum Register {
  /** Where the op that failed starts, as an offset in its program. */
  Op = 8,
  StackTop = 12,
  LevelsLeft = 16,
  EmptyItemsLeft = 20,
  /** The input's address: after a value, or at the start of the item that failed. */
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
  Stack = 80,
}

/** Which part of a message failed. */
export const enum Cause {
  Value,
  Checksum,
  Frame,
  /** The message passes `maxBytes`. */
  Limit,
  Memory,
}

/** Byte offsets in the record that `decodeMany` puts before each message's tape. */
export const enum Entry {
  Status = 0,
  /** The addresses of the message's input. */
  Start = 4,
  End = 8,
  /** The address of the next entry. */
  Next = 12,
  Size = 16,
}

// A length before each message, which counts the bytes after it. `width` is the most bytes that the
// length takes: 1, 2 or 4 for a plain integer, or 10 for postcard's varint.
//
// The length is known last and written first, so this is not a flavor that bytes pass through. A
// writer keeps `prefixSize` bytes free before the message, and fills them in afterwards.

import { Reader } from "../wire/reader";
import { varintSize } from "../wire/varint";
import { Writer } from "../wire/writer";

const MAX_PLAIN_WIDTH: u32 = 4;

/** The greatest length that fits. */
export function maxPrefixed(width: u32): u64 {
  return width > MAX_PLAIN_WIDTH ? u64.MAX_VALUE : (u64(1) << u64(8 * width)) - 1;
}

export function prefixSize(width: u32, length: u64): u32 {
  return width > MAX_PLAIN_WIDTH ? varintSize(64 - u32(clz(length | 1))) : width;
}

export function putPrefix<Flavor>(writer: Writer<Flavor>, width: u32, bigEndian: bool, length: u64): void {
  if (width > MAX_PLAIN_WIDTH) writer.unsigned(length);
  else writer.fixint(length, width, bigEndian);
}

export function takePrefix(reader: Reader, width: u32, bigEndian: bool): u64 {
  return width > MAX_PLAIN_WIDTH ? reader.unsigned(64) : reader.fixint(width, bigEndian);
}

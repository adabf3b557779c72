// The scalar ops in full, through `Reader` and `Writer`. The interpreters come here for rare kinds,
// and whenever a fast path cannot be sure; so every refusal is decided by `wire/` alone.

import { Slice } from "../flavors/slice";
import { Reader } from "../wire/reader";
import { Writer } from "../wire/writer";
import { Op } from "./abi";
import { SLACK } from "./memory";

/** The tape bytes of an op from `U16` to `Char`. */
export function slotSize(op: Op): usize {
  return op === Op.Char ? 4 : 2 << ((op - Op.U16) >> 1);
}

function isSigned(op: Op): bool {
  return bool((op - Op.U16) & 1);
}

/** Reads one scalar onto the tape. It may write 16 bytes whatever the slot's size. */
export function readScalar(op: Op, reader: Reader, slot: usize): void {
  const bits = 8 * u32(slotSize(op));
  if (op === Op.Char) store<u32>(slot, reader.char());
  else if (op === Op.I128) store<u64>(slot, reader.i128());
  else store<u64>(slot, isSigned(op) ? reader.signed(bits) : reader.unsigned(bits));
  store<u64>(slot, reader.high, 8);
}

/** Writes one scalar of 64 bits or more, or a char, and returns the address after it. */
export function writeScalar(op: Op, slot: usize, at: usize): usize {
  const slice = Slice.over(at, SLACK);
  const writer = Writer.into<Slice>(slice);
  const low = load<u64>(slot);
  if (op === Op.Char) writer.char(u32(low));
  else if (op === Op.U64) writer.unsigned(low);
  else if (op === Op.I64) writer.signed(low);
  else if (op === Op.U128) writer.u128(low, load<u64>(slot, 8));
  else writer.i128(low, load<i64>(slot, 8));
  return at + slice.length;
}

/** Whether the integer of 8 or 16 bytes at `slot` lies within 2^53 - 1 of zero. */
export function isSafe(slot: usize, size: usize, signed: bool): bool {
  const low = load<i64>(slot);
  if (size === 16 && load<i64>(slot, 8) !== low >> 63) return false;
  return low <= i64(f64.MAX_SAFE_INTEGER) && low >= (signed ? i64(f64.MIN_SAFE_INTEGER) : 0);
}

// Varints a word at a time, with no branch on their length: real data mixes lengths, and a
// mispredicted branch costs more than all this arithmetic. Each function may touch eight bytes,
// whatever the varint's size. What does not fit in them is left to `Reader` and `Writer`.
//
// `size` is that of the integer's slot: 2, 4 or 8 bytes. `signed` is 1 for a zigzag, or else 0.

import { varintSize } from "../../../wire/varint";

const CONTINUES: u64 = 0x8080808080808080;

/** Returns the address after the varint, or zero if it is malformed or longer than a word. */
export function takeVarint(at: usize, slot: usize, size: usize, signed: u32): usize {
  const word = load<u64>(at);
  const stops = ~word & CONTINUES;
  const bytes = word & (stops ^ (stops - 1));
  // Too large for its slot: 16 bits end at bit 18 of their varint, and 32 at bit 36. For 64, it must end in the word.
  if (bytes >> u64(size === 8 ? 63 : 9 * size)) return 0;
  let value = (bytes & 0x007f007f007f007f) | ((bytes >> 1) & 0x3f803f803f803f80);
  value = (value & 0x00003fff00003fff) | ((value >> 2) & 0x0fffc0000fffc000);
  if (size > 2) value = u64(u32(value)) | ((value >> 32) << 28);
  store<u64>(slot, (value >> u64(signed)) ^ -(value & signed));
  return at + usize(ctz(stops) >> 3) + 1;
}

/** A count or a variant's index. Those are nearly always one byte, so here a branch wins. */
export function takeIndex(at: usize, slot: usize): usize {
  const first = load<i8>(at);
  if (first < 0) return inline.always(takeVarint(at, slot, 4, 0));
  store<i32>(slot, first);
  return at + 1;
}

/** Returns the address after the varint, or zero if it would be longer than a word. */
export function putVarint(at: usize, slot: usize, size: usize, signed: u32): usize {
  // A load that is wider than the host's store would have to wait for that store.
  const integer = size === 2 ? i64(load<i16>(slot)) : size === 4 ? i64(load<i32>(slot)) : load<i64>(slot);
  const folded = (integer << signed) ^ ((integer >> 63) & -i64(signed));
  const value = u64(folded) & (u64.MAX_VALUE >> u64(64 - 8 * size));
  return size === 8 && value >> 56 ? 0 : inline.always(putWord(at, value, size));
}

export function putIndex(at: usize, index: usize): usize {
  if (index > 0x7f) return inline.always(putWord(at, index, 4));
  store<u8>(at, index);
  return at + 1;
}

/** The bytes that `putIndex` writes. */
export function indexSize(index: usize): usize {
  return varintSize(32 - clz(u32(index) | 1));
}

/** `value` is below 2^56. */
function putWord(at: usize, value: u64, size: usize): usize {
  const length = inline.always(varintSize(64 - u32(clz(value | 1))));
  let bits = size === 2 ? value : (value & 0x0fffffff) | ((value >> 28) << 32);
  // Adding a field to itself moves it up.
  bits += (bits & 0x0fffc0000fffc000) * 3;
  bits += bits & 0x3f803f803f803f80;
  store<u64>(at, bits | ((CONTINUES >> 8) >> (64 - 8 * length)));
  return at + length;
}

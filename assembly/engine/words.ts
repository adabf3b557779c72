// Varints a word at a time, with no branch on their length: real data mixes lengths, and a
// mispredicted branch costs more than all this arithmetic. Each function touches eight bytes
// whatever the varint's size. What does not fit in them is left to `Reader` and `Writer`.

import { varintSize } from "../wire/varint";

const CONTINUES: u64 = 0x8080808080808080;

/** The size of the varint at the low end of `word`; nine if it runs past the word. */
export function sizeInWord(word: u64): usize {
  return usize(ctz(~word & CONTINUES) >> 3) + 1;
}

/** The value of the varint at the low end of `word`. */
export function valueInWord(word: u64): u64 {
  const stops = ~word & CONTINUES;
  let bits = word & (stops ^ (stops - 1));
  bits = (bits & 0x007f007f007f007f) | ((bits & 0x7f007f007f007f00) >> 1);
  bits = (bits & 0x00003fff00003fff) | ((bits & 0x3fff00003fff0000) >> 2);
  return (bits & 0x0fffffff) | ((bits >> 32) << 28);
}

/** Whether a varint of this size and value is a valid `T` that lay whole in its word. */
export function fitsWord<T>(size: usize, value: u64): bool {
  if (sizeof<T>() === 8) return size <= 8;
  return size <= varintSize(8 * sizeof<T>()) && value >> (8 * sizeof<T>()) === 0;
}

/** Stores a value below 2^56 as a varint, and returns the address after it. */
export function putWord(at: usize, value: u64): usize {
  const size = varintSize(64 - u32(clz(value | 1)));
  let bits = (value & 0x0fffffff) | ((value >> 28) << 32);
  bits = (bits & 0x00003fff00003fff) | ((bits & 0x0fffc0000fffc000) << 2);
  bits = (bits & 0x007f007f007f007f) | ((bits & 0x3f803f803f803f80) << 1);
  store<u64>(at, bits | ((CONTINUES >> 8) >> (64 - 8 * size)));
  return at + size;
}

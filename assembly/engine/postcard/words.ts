// Varints a word at a time, with no branch on their length: real data mixes lengths, and a
// mispredicted branch costs more than all this arithmetic. Each function touches eight bytes
// whatever the varint's size. What does not fit in them is left to `Reader` and `Writer`.

import { varintSize } from "../../wire/varint";

const CONTINUES: u64 = 0x8080808080808080;

/** The top bit of each byte that could end a varint. */
export function stopsIn(word: u64): u64 {
  return ~word & CONTINUES;
}

/** The greatest bytes, read as a word, that are a valid varint of an integer of `size` bytes. */
export function greatestVarint(size: usize): u64 {
  // Each byte of the integer is spread over nine bits, until the word ends.
  return size === 8 ? u64.MAX_VALUE >> 1 : (u64(1) << (9 * size)) - 1;
}

/** The value of a varint's bytes. */
export function squeeze(bytes: u64): u64 {
  let bits = (bytes & 0x007f007f007f007f) | ((bytes >> 1) & 0x3f803f803f803f80);
  bits = (bits & 0x00003fff00003fff) | ((bits >> 2) & 0x0fffc0000fffc000);
  return u64(u32(bits)) | ((bits >> 32) << 28);
}

/** Stores a value below 2^56 as a varint, and returns the address after it. */
export function putWord(at: usize, value: u64): usize {
  const size = varintSize(64 - u32(clz(value | 1)));
  let bits = (value & 0x0fffffff) | ((value >> 28) << 32);
  // Adding a field to itself moves it up.
  bits += (bits & 0x0fffc0000fffc000) * 3;
  bits += bits & 0x3f803f803f803f80;
  store<u64>(at, bits | ((CONTINUES >> 8) >> (64 - 8 * size)));
  return at + size;
}

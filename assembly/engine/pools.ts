// Decoded strings are gathered in two pools, so that the host can make many with one call.
// ASCII goes to the narrow pool as it is, and all else to the wide pool as UTF-16. Kept apart, one
// accented name does not double the size of its neighbours.

import { isScalar, scalarAt } from "../wire/utf8";
import { Register } from "./abi";
import { get, set } from "./memory";

// The pools have room for the input's own text, and some to spare for text that it only implies: a field's default,
// or a string that it refers to again.

const USUAL_SPARE: usize = 4096;
const MAX_SPARE: u64 = 1 << 30;

let spareLeft: usize = 0;
let spareNextTime: u64 = 0;

/** The bytes of text to lay the pools out for. */
export function poolSize(inputLength: usize): u64 {
  spareLeft = max(get(Register.SpareText), USUAL_SPARE);
  spareNextTime = max<u64>(2 * u64(spareLeft), inputLength);
  set(Register.SpareText, 0);
  return u64(inputLength) + spareLeft;
}

/** Returns false if there is no room for such text. The caller then gives up, as it does for lack of memory. */
export function claimSpare(length: usize): bool {
  const fits = length <= spareLeft;
  if (fits) spareLeft -= length;
  else set(Register.SpareText, usize(min(spareNextTime + length, MAX_SPARE)));
  return fits;
}

/** Adds a string to the narrow pool if it is ASCII, and stores where it lies in the tape's `slot`. */
export function poolNarrow(start: usize, length: usize, slot: usize): bool {
  const to = get(Register.NarrowEnd);
  for (let index: usize = 0; index < length; index += 16) {
    const block = v128.load(start + index);
    v128.store(to + index, block);
    const high = i8x16.bitmask(block);
    if (high && index + ctz(high) < length) return false;
  }
  store<usize>(slot, to);
  store<usize>(slot, to + length, 4);
  set(Register.NarrowEnd, to + length);
  return true;
}

/** Adds a string to the wide pool if it is UTF-8. If it is not, `Register.Found` says where. */
export function poolWide(start: usize, end: usize, slot: usize): bool {
  let to = get(Register.WideEnd);
  store<usize>(slot, to);
  for (let at = start; at < end; ) {
    if (load<i8>(at) >= 0) {
      const block = v128.load(at);
      v128.store(to, i16x8.extend_low_i8x16_u(block));
      v128.store(to, i16x8.extend_high_i8x16_u(block), 16);
      const high = i8x16.bitmask(block);
      // A branch, so that the next block's address does not wait for this block's bytes.
      if (!high && end - at >= 16) {
        at += 16;
        to += 32;
        continue;
      }
      const ascii = min<usize>(ctz(high), end - at);
      at += ascii;
      to += 2 * ascii;
      continue;
    }
    // Most text keeps to one size of sequence, so a branch for each is several times as fast as `scalarAt`.
    const word = load<u32>(at);
    const ofTwo = ((word & 0x1f) << 6) | ((word >> 8) & 0x3f);
    if ((word & 0xc0e0) === 0x80c0 && ofTwo > 0x7f && at + 2 <= end) {
      store<u16>(to, ofTwo);
      at += 2;
      to += 2;
      continue;
    }
    const ofThree = (ofTwo << 6) | ((word >> 16) & 0x3f);
    if ((word & 0xc0c0f0) === 0x8080e0 && ofThree > 0x7ff && inline.always(isScalar(ofThree)) && at + 3 <= end) {
      store<u16>(to, ofThree);
      at += 3;
      to += 2;
      continue;
    }
    const scalar = scalarAt(at, end);
    if (scalar < 0) {
      set(Register.Found, at);
      return false;
    }
    // Only a sequence of four is left, which is a surrogate pair.
    store<u16>(to, 0xd7c0 + (scalar >> 10));
    store<u16>(to, 0xdc00 | (scalar & 0x3ff), 2);
    at += 4;
    to += 4;
  }
  store<usize>(slot, to, 4);
  set(Register.WideEnd, to);
  return true;
}

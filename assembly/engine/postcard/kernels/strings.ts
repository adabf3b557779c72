// Strings and bytes, with their lengths. `max` is a bound in bytes.

import { isScalar, scalarBytes } from "../../../wire/utf8";
import { Joined, Register } from "../../abi";
import { copy, get, set } from "../../memory";
import { poolNarrow } from "../../pools";
import { indexSize, putIndex } from "./varints";

/** The greatest length that is one byte on the wire. */
const MAX_SHORT: usize = 0x7f;

/** Returns the address after the string, or zero unless it is short and ASCII. */
export function takeShortString(at: usize, slot: usize, end: usize, max: usize): usize {
  const length = usize(load<u8>(at));
  if (at + length >= end || length > MAX_SHORT || length > max) return 0;
  return inline.always(poolNarrow(at + 1, length, slot)) ? at + 1 + length : 0;
}

/** For 64 bytes or more. */
export function isAscii(start: usize, end: usize): bool {
  for (let at = start; at < end - 64; at += 64) if (inline.always(hasHighBit(at))) return false;
  return !inline.always(hasHighBit(end - 64));
}

function hasHighBit(at: usize): bool {
  const front = v128.or(v128.load(at), v128.load(at, 16));
  return i8x16.bitmask(v128.or(front, v128.or(v128.load(at, 32), v128.load(at, 48)))) !== 0;
}

// Each function that puts returns the address after the item, and leaves the address after its slot in
// `Register.TapeEnd`. One that returns zero has changed no register.

/** For bytes, and for a string that the host has written as UTF-8 and checked. */
function putBytes(at: usize, slot: usize): usize {
  const length = load<usize>(slot);
  const body = inline.always(putIndex(at, length));
  inline.always(copy(body, slot + 4, length));
  set(Register.TapeEnd, slot + 4 + length);
  return body + length;
}

/** Returns zero for a joined string that is not short and ASCII. */
export function putShortString(at: usize, slot: usize, max: usize): usize {
  if (load<i32>(slot, Joined.Units) >= 0) return inline.always(putBytes(at, slot));
  const units = ~load<usize>(slot, Joined.Units);
  if (units > MAX_SHORT || units > max) return 0;
  const text = inline.always(textOf(slot));
  for (let index: usize = 0; index < units; index += 16) {
    const others = inline.always(narrowBlock(at + 1 + index, text + 2 * index));
    if (others && index + ctz(others) < units) return 0;
  }
  store<u8>(at, units);
  inline.always(passJoined(slot, text + 2 * units));
  return at + 1 + units;
}

/** Any joined string. Returns zero if it has a lone surrogate, or is past its bound. */
export function putJoinedString(at: usize, slot: usize, max: usize): usize {
  const units = ~load<usize>(slot, Joined.Units);
  const text = textOf(slot);
  // The length comes first but is known last. It has no fewer bytes than the count of units would have.
  const guess = at + indexSize(units);
  const end = toUtf8(guess, text, text + 2 * units);
  const length = end - guess;
  if (!end || length > max) return 0;
  const body = at + indexSize(length);
  if (body !== guess) memory.copy(body, guess, length);
  // `putIndex` may write a whole word.
  const first = load<u64>(body);
  putIndex(at, length);
  store<u64>(body, first);
  passJoined(slot, text + 2 * units);
  return body + length;
}

function textOf(slot: usize): usize {
  return select<usize>((slot + Joined.Size + 1) & ~1, get(Register.Text), load<u32>(slot, Joined.Room) !== 0);
}

function passJoined(slot: usize, textEnd: usize): void {
  set(Register.Text, textEnd);
  set(Register.TapeEnd, slot + Joined.Size + load<usize>(slot, Joined.Room));
}

/** Stores sixteen UTF-16 units as bytes, and returns a bit for each that is not ASCII. */
function narrowBlock(to: usize, from: usize): i32 {
  const front = v128.load(from);
  const back = v128.load(from, 16);
  const bytes = i8x16.narrow_i16x8_u(front, back);
  v128.store(to, bytes);
  // Narrowing reads units as signed, so only the signed kind shows one from 0x8000 up.
  return i8x16.bitmask(v128.or(bytes, i8x16.narrow_i16x8_s(front, back)));
}

/** Returns the address after the UTF-8, or zero at a lone surrogate. */
function toUtf8(start: usize, text: usize, textEnd: usize): usize {
  let to = start;
  for (let from = text; from < textEnd; ) {
    const unit = u32(load<u16>(from));
    if (unit < 0x80) {
      let others = inline.always(narrowBlock(to, from));
      while (!others && textEnd - from > 32) {
        from += 32;
        to += 16;
        others = inline.always(narrowBlock(to, from));
      }
      const ascii = min<usize>(ctz(others), (textEnd - from) >> 1);
      from += 2 * ascii;
      to += ascii;
      continue;
    }
    from += 2;
    // Most text keeps to one size of sequence, so a branch for each is several times as fast as `scalarBytes`.
    if (unit < 0x800) {
      store<u16>(to, 0x80c0 | (unit >> 6) | ((unit & 0x3f) << 8));
      to += 2;
    } else if (inline.always(isScalar(unit))) {
      store<u32>(to, 0x8080e0 | (unit >> 12) | ((unit & 0xfc0) << 2) | ((unit & 0x3f) << 16));
      to += 3;
    } else {
      const low = u32(load<u16>(from)) - 0xdc00;
      if (unit >= 0xdc00 || from === textEnd || low > 0x3ff) return 0;
      store<u32>(to, scalarBytes(((unit - 0xd7c0) << 10) | low));
      from += 2;
      to += 4;
    }
  }
  return to;
}

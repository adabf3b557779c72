// Long runs of varints of 16 or 32 bits, four at a time.
//
// Each function takes `Register.Count` items at `Register.TapeEnd`, does as many as it can, and brings
// both registers up to date. It returns the address after them. The caller does the rest one by one.

import { Register } from "../../abi";
import { get, reserve, set } from "../../memory";

const WINDOW: usize = 64;

/** The ends of the varints come from one mask for each window of input, so no varint waits for the one before it. */
export function takeRun(start: usize, end: usize, size: usize, signed: u32): usize {
  let tape = get(Register.TapeEnd);
  let count = get(Register.Count);
  if (start > end || !reserve(u64(min(count, end - start)) * size + tape)) return start;

  const sevenBits = i8x16.splat(0x7f);
  const zigzag = i32x4.splat(signed);
  let window = start;
  while (true) {
    let stops = inline.always(stopsIn(window));
    if (end - window < WINDOW) stops &= (u64(1) << u64(end - window)) - 1;
    const batch = min<usize>(usize(popcnt(stops)), count) & ~3;
    if (!batch) break;

    let at = window;
    let excess = i32x4.splat(0);
    const batchEnd = tape + batch * size;
    for (let slot = tape; slot < batchEnd; slot += 4 * size) {
      let front = v128.load64_zero(at);
      front = v128.load64_lane(window + usize(ctz(stops)), front, 1, 1);
      stops &= stops - 1;
      let back = v128.load64_zero(window + usize(ctz(stops)), 1);
      stops &= stops - 1;
      back = v128.load64_lane(window + usize(ctz(stops)), back, 1, 1);
      stops &= stops - 1;
      at = window + usize(ctz(stops)) + 1;
      stops &= stops - 1;

      // Each lane has one varint: its first four bytes, and apart from those its fifth.
      const heads = v128.shuffle<i32>(front, back, 0, 2, 4, 6);
      const tails = v128.shuffle<i32>(front, back, 1, 3, 5, 7);
      const ends = v128.not(v128.or(heads, sevenBits));
      const bytes = v128.and(heads, v128.xor(ends, i32x4.sub(ends, i32x4.splat(1))));
      const fifths = v128.and(i32x4.shl(tails, 24), i32x4.eq(ends, i32x4.splat(0)));
      excess = v128.or(excess, size === 2 ? i32x4.shr_u(bytes, 18) : i32x4.shr_u(fifths, 28));

      const groups = v128.and(bytes, sevenBits);
      // A pair of groups is `low + 256 * high`, and is wanted as `low + 128 * high`.
      const pairs = i16x8.sub(groups, i16x8.shl(i16x8.shr_u(groups, 8), 7));
      const folded = v128.or(i32x4.dot_i16x8_s(pairs, i32x4.splat(0x40000001)), i32x4.shl(fifths, 4));
      const values = v128.xor(i32x4.shr_u(folded, signed), i32x4.neg(v128.and(folded, zigzag)));
      v128.store(slot, size === 2 ? v128.shuffle<i16>(values, values, 0, 2, 4, 6, 0, 2, 4, 6) : values);
    }
    if (v128.any_true(excess)) break;
    window = at;
    tape = batchEnd;
    count -= batch;
  }
  set(Register.TapeEnd, tape);
  set(Register.Count, count);
  return window;
}

/** A bit for each byte of the window that could end a varint. */
function stopsIn(window: usize): u64 {
  const low = u32(i8x16.bitmask(v128.load(window)) | (i8x16.bitmask(v128.load(window, 16)) << 16));
  const high = u32(i8x16.bitmask(v128.load(window, 32)) | (i8x16.bitmask(v128.load(window, 48)) << 16));
  return ~(u64(low) | (u64(high) << 32));
}

/** Each varint is stored as a whole word, whose spare bytes the next one overwrites. */
export function putRun(start: usize, size: usize, signed: u32): usize {
  let tape = get(Register.TapeEnd);
  let count = get(Register.Count);
  let at = start;
  const zigzag = i32x4.splat(-signed);
  const zero = i32x4.splat(0);
  for (; count >= 4; count -= 4, tape += 4 * size) {
    const integers = size === 4 ? v128.load(tape) : signed ? v128.load16x4_s(tape) : v128.load16x4_u(tape);
    const folded = v128.xor(i32x4.shl(integers, signed), v128.and(i32x4.shr_s(integers, 31), zigzag));

    const pairs = v128.or(
      v128.and(folded, i32x4.splat(0x3fff)),
      v128.and(i32x4.shl(folded, 2), i32x4.splat(0x3fff0000)),
    );
    // Adding a field to itself moves it up.
    const groups = i32x4.add(pairs, v128.and(pairs, i32x4.splat(0x3f803f80)));
    const fifths = i32x4.shr_u(folded, 28);
    // A byte continues if any later group is not zero.
    let later = v128.or(i32x4.shr_u(groups, 8), i32x4.shl(fifths, 24));
    later = v128.or(later, i32x4.shr_u(later, 8));
    later = v128.or(later, i32x4.shr_u(later, 16));
    const continues = i8x16.gt_s(later, zero);
    const heads = v128.or(groups, v128.and(continues, i32x4.splat(0x80808080)));

    const front = v128.shuffle<i32>(heads, fifths, 0, 4, 1, 5);
    const back = v128.shuffle<i32>(heads, fifths, 2, 6, 3, 7);
    const more = i8x16.bitmask(continues);
    v128.store64_lane(at, front, 0);
    v128.store64_lane(at + popcnt(more & 0xf), front, 1, 1);
    v128.store64_lane(at + popcnt(more & 0xff), back, 0, 2);
    v128.store64_lane(at + popcnt(more & 0xfff), back, 1, 3);
    at += popcnt(more) + 4;
  }
  set(Register.TapeEnd, tape);
  set(Register.Count, count);
  return at;
}

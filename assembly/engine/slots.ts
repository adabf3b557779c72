// Checks on values that are on the tape already.

/** Whether the integer of 8 or 16 bytes at `slot` lies within 2^53 - 1 of zero. */
export function isSafe(slot: usize, size: u32, signed: bool): bool {
  const low = load<i64>(slot);
  if (size === 16 && load<i64>(slot, 8) !== low >> 63) return false;
  return low <= i64(f64.MAX_SAFE_INTEGER) && low >= (signed ? i64(f64.MIN_SAFE_INTEGER) : 0);
}

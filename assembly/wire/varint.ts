// A varint holds seven bits in each byte, lowest first; bit 7 says that another byte follows.
// Zigzag folds a signed number onto an unsigned one (0, -1, 1, -2, ...), so small stays short.
// A 128-bit number travels as two halves, `low` and `high`.

/** The bytes that a varint of `bits` significant bits takes. Exact for 1 to 128. */
export function varintSize(bits: u32): u32 {
  return ((bits + 6) * 147) >> 10; // Divides by seven.
}

/** Serves every width up to 64: a narrower number, sign-extended, folds to the same value. */
export function zigzag(value: i64): u64 {
  return (value << 1) ^ (value >> 63);
}

export function unzigzag(value: u64): i64 {
  return (value >> 1) ^ -(value & 1);
}

export function zigzagLow(low: u64, high: i64): u64 {
  return (low << 1) ^ (high >> 63);
}

export function zigzagHigh(low: u64, high: i64): u64 {
  return ((high << 1) | (low >> 63)) ^ (high >> 63);
}

export function unzigzagLow(low: u64, high: u64): u64 {
  return ((low >> 1) | (high << 63)) ^ -(low & 1);
}

export function unzigzagHigh(low: u64, high: u64): i64 {
  return (high >> 1) ^ -(low & 1);
}

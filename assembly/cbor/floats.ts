// Between floats of 16, 32 and 64 bits. These work on the bits, so that a NaN keeps its payload.

/** The bits of the f32 that is exactly this f64, or -1. */
export function narrowed(bits: u64): i64 {
  if (bits & 0x1fffffff) return -1;
  const value = reinterpret<f64>(bits);
  if (F64.isNaN(value)) return ((bits >> 32) & 0x80000000) | ((bits >> 29) & 0x7fffffff);
  return f64(f32(value)) === value ? i64(reinterpret<u32>(f32(value))) : -1;
}

/** The bits of the half float that is exactly this f32, or -1. */
export function halved(bits: u32): i32 {
  if (bits & 0x1fff) return -1;
  const sign = (bits >> 16) & 0x8000;
  const exponent = (bits >> 23) & 0xff;
  const fraction = (bits >> 13) & 0x3ff;
  if (exponent === 0xff) return sign | 0x7c00 | fraction;
  if (exponent > 112) return exponent < 143 ? sign | ((exponent - 112) << 10) | fraction : -1;
  if (!exponent && !fraction) return sign;
  // Below its least exponent, a half float has no hidden bit.
  const shift = 113 - exponent;
  return shift <= ctz(0x400 | fraction) ? sign | ((0x400 | fraction) >> shift) : -1;
}

/** The bits of a half float as those of an f32. */
export function widened(half: u32): u32 {
  const sign = (half & 0x8000) << 16;
  const exponent = (half >> 10) & 0x1f;
  const fraction = half & 0x3ff;
  if (!exponent) return sign | reinterpret<u32>(f32(fraction) / f32(1 << 24));
  return sign | ((exponent === 0x1f ? 0xff : exponent + 112) << 23) | (fraction << 13);
}

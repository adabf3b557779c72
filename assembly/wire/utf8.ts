// Strict UTF-8, as Rust's `str` holds it: no overlong form, no surrogate, nothing past U+10FFFF.

export function isScalar(code: u32): bool {
  return code <= 0x10ffff && code >> 11 !== 0xd800 >> 11;
}

/** The bytes that a scalar takes. */
export function scalarSize(scalar: u32): u32 {
  return 1 + u32(scalar > 0x7f) + u32(scalar > 0x7ff) + u32(scalar > 0xffff);
}

/** The scalar that starts at `at`, or -1 if the bytes before `end` hold none. Needs `at < end`. */
export function scalarAt(at: usize, end: usize): i32 {
  const lead = u32(load<u8>(at));
  if (lead < 0x80) return lead;
  const size = clz(~(lead << 24));
  if (end - at < size) return -1;
  let scalar = lead & (0x7f >> size);
  for (let index: u32 = 1; index < size; index++) {
    const bits = u32(load<u8>(at + index)) ^ 0x80;
    if (bits > 0x3f) return -1;
    scalar = (scalar << 6) | bits;
  }
  // Demanding the scalar's own size refuses overlong forms and leads of five bytes or more.
  return size > 1 && scalarSize(scalar) === size && isScalar(scalar) ? scalar : -1;
}

/** A scalar's UTF-8 bytes, the first one lowest. */
export function scalarBytes(scalar: u32): u32 {
  const size = scalarSize(scalar);
  if (size === 1) return scalar;
  let bytes: u32 = 0;
  let rest = scalar;
  for (let index = size; --index; rest >>= 6) bytes = (bytes | 0x80 | (rest & 0x3f)) << 8;
  return bytes | ((0xf00 >> size) & 0xff) | rest;
}

export function isUtf8(start: usize, end: usize): bool {
  for (let at = start; at < end; ) {
    const scalar = scalarAt(at, end);
    if (scalar < 0) return false;
    at += scalarSize(scalar);
  }
  return true;
}

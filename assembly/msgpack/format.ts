// Every MessagePack value starts with a head: a marker byte, and then a big-endian argument of up to
// eight bytes. The argument is a number, a length or a count. A small one lies in the marker itself.
//
// These functions avoid branches on size, since real data mixes sizes.

import { Kind } from "../wire/kind";

export const NIL: u32 = 0xc0;
export const UNUSED: u32 = 0xc1;
export const FLOAT32: u32 = 0xca;
export const FLOAT64: u32 = 0xcb;
export const TIMESTAMP: i8 = -1;

/** The byte offsets in a row of `forms`. */
export const enum Form {
  Kind,
  Width,
  /** Without an argument after it, the marker's own is its bits in `Mask`, plus `Bias`. */
  Mask,
  Bias,
}

// biome-ignore format: these only give the table's entries their type
const NONE = i8(Kind.Nil), BAD = i8(Kind.Invalid), BOOL = i8(Kind.Bool), UINT = i8(Kind.Unsigned), INT = i8(Kind.Negative),
  FLOAT = i8(Kind.Float32), DOUBLE = i8(Kind.Float64), STR = i8(Kind.String), BIN = i8(Kind.Bytes), EXT = i8(Kind.Ext),
  ARRAY = i8(Kind.Array), MAP = i8(Kind.Map);

/** A function, since the data of a top-level constant would be in every module, used or not. */
function forms(): usize {
  // biome-ignore format: this is a table
  return memory.data<i8>([
    // c0 to df.
    NONE, 0, 0, 0,    BAD, 0, 0, 0,     BOOL, 0, 0, 0,    BOOL, 0, 0, 1,
    BIN, 1, 0, 0,     BIN, 2, 0, 0,     BIN, 4, 0, 0,
    EXT, 1, 0, 0,     EXT, 2, 0, 0,     EXT, 4, 0, 0,
    FLOAT, 4, 0, 0,     DOUBLE, 8, 0, 0,
    UINT, 1, 0, 0,    UINT, 2, 0, 0,    UINT, 4, 0, 0,    UINT, 8, 0, 0,
    INT, 1, 0, 0,     INT, 2, 0, 0,     INT, 4, 0, 0,     INT, 8, 0, 0,
    EXT, 0, 0, 1,     EXT, 0, 0, 2,     EXT, 0, 0, 4,     EXT, 0, 0, 8,     EXT, 0, 0, 16,
    STR, 1, 0, 0,     STR, 2, 0, 0,     STR, 4, 0, 0,
    ARRAY, 2, 0, 0,   ARRAY, 4, 0, 0,   MAP, 2, 0, 0,     MAP, 4, 0, 0,
    // Then a row for each sixteen of the rest, from e0 round to bf.
    INT, 0, -1, 0,    INT, 0, -1, 0,
    UINT, 0, -1, 0,   UINT, 0, -1, 0,   UINT, 0, -1, 0,   UINT, 0, -1, 0,
    UINT, 0, -1, 0,   UINT, 0, -1, 0,   UINT, 0, -1, 0,   UINT, 0, -1, 0,
    MAP, 0, 15, 0,    ARRAY, 0, 15, 0,  STR, 0, 31, 0,    STR, 0, 31, 0,
  ]);
}

/** The address of a marker's row. */
export function formOf(marker: u32): usize {
  const turned = (marker - NIL) & 0xff;
  return forms() + 4 * min<u32>(turned, 30 + (max<u32>(turned, 32) >> 4));
}

/** The bytes of argument after a marker. */
export function widthOf(marker: u32): u32 {
  return load<u8>(inline.always(formOf(marker)), Form.Width);
}

/** The smallest form of an integer. `value` is two's complement if it `isNegative`. */
export function integerMarker(value: u64, isNegative: bool): u32 {
  const sign = u64(isNegative);
  const size = (value ^ -sign) << sign;
  const wide = 0xcc + 4 * u32(sign) + u32(size > 0xff) + u32(size > 0xffff) + u32(size > 0xffffffff);
  return select<u32>(u32(value) & 0xff, wide, size << sign < 0x80);
}

/** The form of an integer of `size` bytes, whatever its value. */
export function fixedMarker(size: u32, signed: bool): u32 {
  return (signed ? 0xd0 : 0xcc) + ctz(size);
}

export function boolMarker(value: bool): u32 {
  return 0xc2 + u32(value);
}

/** The `old` specification has no form with a length of one byte. */
export function stringMarker(length: u32, old: bool): u32 {
  return select<u32>(0xa0 + length, 0xd9 + (u32(length > 0xff) | u32(old)) + u32(length > 0xffff), length < 32);
}

/** The `old` specification has one kind for strings and bytes. */
export function bytesMarker(length: u32, old: bool): u32 {
  return old ? stringMarker(length, true) : 0xc4 + u32(length > 0xff) + u32(length > 0xffff);
}

export function extMarker(length: u32): u32 {
  return length <= 16 && popcnt(length) === 1 ? 0xd4 + ctz(length) : 0xc7 + u32(length > 0xff) + u32(length > 0xffff);
}

export function arrayMarker(count: u32): u32 {
  return count < 16 ? 0x90 + count : 0xdc + u32(count > 0xffff);
}

export function mapMarker(count: u32): u32 {
  return count < 16 ? 0x80 + count : 0xde + u32(count > 0xffff);
}

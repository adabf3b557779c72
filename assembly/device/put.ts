// include/postcard.h says what each of these does.

import { Slice } from "../flavors/slice";
import { Status } from "../wire/status";
import { zigzag, zigzagHigh, zigzagLow } from "../wire/varint";
import { isInside, isWidth } from "./buffer";
import { endWrite, writerOn } from "./slices";

export function put_bool(slice: Slice, value: u32): Status {
  return value > 1 ? Status.BadValue : put_length(slice, value);
}

export function put_length(slice: Slice, value: u32): Status {
  return put_u128(slice, value, 0);
}

export function put_uint(slice: Slice, value: u64, bits: u32): Status {
  if (!isWidth(bits, 64) || (value >> 1) >> (bits - 1)) return Status.BadValue;
  return bits === 8 ? put_fixint(slice, value, 1, 0) : put_u128(slice, value, 0);
}

export function put_int(slice: Slice, value: i64, bits: u32): Status {
  // A value fits its width just when its zigzag does. One byte is sent as it is.
  const folded = zigzag(value);
  return put_uint(slice, bits === 8 && folded <= 0xff ? value & 0xff : folded, bits);
}

export function put_u128(slice: Slice, low: u64, high: u64): Status {
  writerOn(slice, true).u128(low, high);
  return endWrite(slice);
}

export function put_i128(slice: Slice, low: u64, high: i64): Status {
  return put_u128(slice, zigzagLow(low, high), zigzagHigh(low, high));
}

export function put_f32(slice: Slice, value: f32): Status {
  return put_fixint(slice, reinterpret<u32>(value), 4, 0);
}

export function put_f64(slice: Slice, value: f64): Status {
  return put_fixint(slice, reinterpret<u64>(value), 8, 0);
}

export function put_fixint(slice: Slice, value: u64, size: u32, bigEndian: u32): Status {
  if (size > 8) return Status.BadValue;
  writerOn(slice, true).fixint(value, size, bigEndian !== 0);
  return endWrite(slice);
}

export function put_char(slice: Slice, scalar: u32): Status {
  writerOn(slice, true).char(scalar);
  return endWrite(slice);
}

export function put_string(slice: Slice, start: usize, length: usize): Status {
  if (!isInside(start, length)) return Status.BadValue;
  writerOn(slice, true).string(start, length);
  return endWrite(slice);
}

export function put_bytes(slice: Slice, start: usize, length: usize): Status {
  writerOn(slice, isInside(start, length)).bytes(start, length);
  return endWrite(slice);
}

export function put_raw(slice: Slice, start: usize, length: usize): Status {
  writerOn(slice, isInside(start, length)).raw(start, length);
  return endWrite(slice);
}

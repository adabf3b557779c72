// include/postcard.h says what each of these does.

import { Slice } from "../flavors/slice";
import { Status } from "../wire/status";
import { unzigzagHigh, unzigzagLow } from "../wire/varint";
import { isWidth } from "./buffer";
import { endRead, endReadSlice, readerOn } from "./slices";

const SLICE_SIZE = offsetof<Slice>();

function integer(slice: Slice, result: usize, bits: u32, signed: bool): Status {
  if (!isWidth(bits, 128)) return Status.BadValue;
  const reader = readerOn(slice, result, bits >> 3);
  const low = bits === 8 ? u64(reader.u8()) : reader.unsigned(bits);
  const high = reader.high;
  if (!signed || bits === 8) return endRead(slice, result, bits >> 3, low);
  reader.high = unzigzagHigh(low, high);
  return endRead(slice, result, bits >> 3, unzigzagLow(low, high));
}

export function get_uint(slice: Slice, result: usize, bits: u32): Status {
  return integer(slice, result, bits, false);
}

export function get_int(slice: Slice, result: usize, bits: u32): Status {
  return integer(slice, result, bits, true);
}

export function get_bool(slice: Slice, result: usize): Status {
  return endRead(slice, result, 1, u64(readerOn(slice, result, 1).bool()));
}

export function get_option(slice: Slice, result: usize): Status {
  return endRead(slice, result, 1, u64(readerOn(slice, result, 1).option()));
}

export function get_f32(slice: Slice, result: usize): Status {
  return get_fixint(slice, result, 4, 0);
}

export function get_f64(slice: Slice, result: usize): Status {
  return get_fixint(slice, result, 8, 0);
}

export function get_fixint(slice: Slice, result: usize, size: u32, bigEndian: u32): Status {
  if (size > 8) return Status.BadValue;
  return endRead(slice, result, size, readerOn(slice, result, size).fixint(size, bigEndian !== 0));
}

export function get_char(slice: Slice, result: usize): Status {
  return endRead(slice, result, 4, readerOn(slice, result, 4).char());
}

export function get_length(slice: Slice, result: usize): Status {
  return endRead(slice, result, 4, readerOn(slice, result, 4).length());
}

export function get_variant(slice: Slice, result: usize, count: u32): Status {
  return endRead(slice, result, 4, readerOn(slice, result, 4).variant(count));
}

export function get_string(slice: Slice, result: usize): Status {
  return endReadSlice(slice, result, readerOn(slice, result, SLICE_SIZE).string());
}

export function get_bytes(slice: Slice, result: usize): Status {
  return endReadSlice(slice, result, readerOn(slice, result, SLICE_SIZE).bytes());
}

export function get_raw(slice: Slice, result: usize, length: usize): Status {
  readerOn(slice, result, SLICE_SIZE).skip(length);
  return endReadSlice(slice, result, length);
}

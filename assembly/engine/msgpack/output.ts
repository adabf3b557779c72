// Writes heads and bytes at an address, and returns the next. For speed, these check no bounds and
// store past what they report, so an encoder keeps `MARGIN` bytes of room ahead of it.

import { Slice } from "../../flavors/slice";
import { FLOAT32, FLOAT64, integerMarker, widthOf } from "../../msgpack/format";
import { MessagePackWriter } from "../../msgpack/writer";
import { copy, reserve } from "../memory";

/** A fixint of 128 bits is the longest value that has no length. */
export const MARGIN: usize = 64;

export function hasRoom(at: usize, length: u64): bool {
  return inline.always(reserve(u64(at) + length + MARGIN));
}

export function putHead(at: usize, marker: u32, argument: u64): usize {
  const width = inline.always(widthOf(marker));
  store<u8>(at, marker);
  store<u64>(at, inline.always(bswap<u64>(argument << (64 - 8 * width))), 1);
  return at + 1 + width;
}

export function putInteger(at: usize, value: u64, isNegative: bool): usize {
  return inline.always(putHead(at, inline.always(integerMarker(value, isNegative)), value));
}

/** With `shrink`, one that an f32 holds exactly is written as that. */
export function putFloat64(at: usize, bits: u64, shrink: bool): usize {
  if (shrink) {
    const narrow = f32(reinterpret<f64>(bits));
    if (reinterpret<u64>(f64(narrow)) === bits) return putHead(at, FLOAT32, reinterpret<u32>(narrow));
  }
  return inline.always(putHead(at, FLOAT64, bits));
}

/** A head and its bytes, for which there must be room. */
export function putSpan(at: usize, marker: u32, start: usize, length: u32): usize {
  store<u8>(at, marker);
  // Most strings are short, so here a branch wins.
  const body = marker < 0xc0 ? at + 1 : putHead(at, marker, length);
  inline.always(copy(body, start, length));
  return body + length;
}

/** For the rare values. It stores nothing past them. */
export function writerAt(at: usize): MessagePackWriter<Slice> {
  return MessagePackWriter.into<Slice>(Slice.over(at, ~at));
}

export function endOf(writer: MessagePackWriter<Slice>): usize {
  return writer.output.flavor.start + writer.output.flavor.length;
}

// The heads of ugorji's simple format for the engine to write. `../self-describing/index.ts` has the rules.

import { Kind } from "../../wire/kind";
import { isNarrow, putMarked } from "../self-describing/output";
import { Marker, SECONDS_BEFORE_1970, TIME_SIZE } from "./format";

/** In place of a zone's minutes. */
const UTC: i16 = -1;

@unmanaged
export class SimpleOut {
  nil(at: usize): usize {
    return putMarked(at, Marker.Nil, 0, 0);
  }

  bool(at: usize, value: bool): usize {
    return putMarked(at, value ? Marker.True : Marker.False, 0, 0);
  }

  integer(at: usize, value: u64, isNegative: bool): usize {
    return this.fixedInteger(at, value, leastWidth(isNegative ? -value : value), isNegative);
  }

  fixedInteger(at: usize, value: u64, size: u32, signed: bool): usize {
    const isNegative = signed && i64(value) < 0;
    return putMarked(
      at,
      (isNegative ? Marker.Negative : Marker.Positive) + ctz(size),
      isNegative ? -value : value,
      size,
    );
  }

  float32(_program: usize, at: usize, bits: u32): usize {
    return putMarked(at, Marker.Float32, bits, 4);
  }

  float64(program: usize, at: usize, bits: u64): usize {
    if (isNarrow(program, bits)) return this.float32(program, at, reinterpret<u32>(f32(reinterpret<f64>(bits))));
    return putMarked(at, Marker.Float64, bits, 8);
  }

  head(_program: usize, at: usize, kind: Kind, count: u32): usize {
    if (kind === Kind.String || kind === Kind.Bytes)
      return putCount(at, kind === Kind.String ? Marker.String : Marker.Bytes, count);
    return putCount(at, kind === Kind.Array ? Marker.Array : Marker.Map, count);
  }

  time(_program: usize, at: usize, seconds: i64, nanoseconds: u32): usize {
    if (seconds > i64.MAX_VALUE - SECONDS_BEFORE_1970) return 0;
    const body = putMarked(at, Marker.Time, TIME_SIZE, 1);
    const rest = putMarked(body, 1, seconds + SECONDS_BEFORE_1970, 8);
    store<u32>(rest, bswap<u32>(nanoseconds));
    store<i16>(rest, UTC, 4);
    return body + TIME_SIZE;
  }

  ext(at: usize, type: i32, start: usize, length: u32): usize {
    const body = putMarked(putCount(at, Marker.Ext, length), type, 0, 0);
    memory.copy(body, start, length);
    return body + length;
  }
}

function leastWidth(value: u64): u32 {
  return 1 << (u32(value > 0xff) + u32(value > 0xffff) + u32(value > 0xffffffff));
}

function putCount(at: usize, marker: Marker, count: u32): usize {
  const width = leastWidth(count);
  return count ? putMarked(at, marker + 1 + ctz(width), count, width) : putMarked(at, marker, 0, 0);
}

// binc's heads for the engine to write, in the forms of ugorji/go/codec. `../self-describing/index.ts` has the rules.

import { Kind } from "../../wire/kind";
import { isNarrow, putMarked } from "../self-describing/output";
import { Float, MAX_OWN_LENGTH, Special, Time, Type } from "./format";

@unmanaged
export class BincOut {
  nil(at: usize): usize {
    return putByte(at, Special.Nil);
  }

  bool(at: usize, value: bool): usize {
    return putByte(at, value ? Special.True : Special.False);
  }

  integer(at: usize, value: u64, isNegative: bool): usize {
    const magnitude = isNegative ? -value : value;
    if (magnitude === u64(isNegative)) return putByte(at, isNegative ? Special.MinusOne : Special.Zero);
    if (!isNegative && value <= 16) return putByte(at, Type.Small + i32(value) - 1);
    const whole: u32 = magnitude >> 32 ? 8 : magnitude >> 16 ? 4 : magnitude >> 8 ? 2 : 1;
    // Go shortens only a positive one, and as if it had a sign bit.
    return this.fixedInteger(
      at,
      value,
      isNegative || i64(value) < 0 ? whole : min(whole, signedWidth(value)),
      isNegative,
    );
  }

  fixedInteger(at: usize, value: u64, size: u32, signed: bool): usize {
    const isNegative = signed && i64(value) < 0;
    return putMarked(at, (isNegative ? Type.Negative : Type.Positive) + size - 1, isNegative ? -value : value, size);
  }

  float32(_program: usize, at: usize, bits: u32): usize {
    const special = specialOf(reinterpret<f32>(bits));
    return special ? putByte(at, special) : putMarked(at, Type.Float | Float.Single, bits, 4);
  }

  float64(program: usize, at: usize, bits: u64): usize {
    const special = specialOf(reinterpret<f64>(bits));
    if (special) return putByte(at, special);
    const count = 8 - u32(ctz(bits) >> 3);
    if (count > 3 && isNarrow(program, bits))
      return this.float32(program, at, reinterpret<u32>(f32(reinterpret<f64>(bits))));
    if (count > 6) return putMarked(at, Type.Float | Float.Double, bits, 8);
    return putMarked(putByte(at, Type.Float | Float.Double | Float.Pruned), count, bits >> (64 - 8 * count), count);
  }

  head(_program: usize, at: usize, kind: Kind, count: u32): usize {
    if (kind === Kind.String || kind === Kind.Bytes)
      return putCount(at, kind === Kind.String ? Type.String : Type.Bytes, count);
    return putCount(at, kind === Kind.Array ? Type.Array : Type.Map, count);
  }

  time(_program: usize, at: usize, seconds: i64, nanoseconds: u32): usize {
    const secondsWidth = seconds ? signedWidth(seconds) : 0;
    const restWidth = nanoseconds ? signedWidth(nanoseconds) : 0;
    const flags =
      (seconds ? Time.Seconds | ((secondsWidth - 1) << 2) : 0) | (nanoseconds ? Time.Nanoseconds | (restWidth - 1) : 0);
    const rest = putMarked(putByte(at, Type.Time + 1 + secondsWidth + restWidth), flags, seconds, secondsWidth);
    store<u32>(rest, bswap<u32>(nanoseconds << (32 - 8 * restWidth)));
    return rest + restWidth;
  }

  ext(at: usize, type: i32, start: usize, length: u32): usize {
    const body = putByte(putCount(at, Type.Ext, length), type);
    memory.copy(body, start, length);
    return body + length;
  }
}

function putByte(at: usize, byte: i32): usize {
  store<u8>(at, byte);
  return at + 1;
}

function putCount(at: usize, type: Type, count: u32): usize {
  const form = u32(count > 0xff) + u32(count > 0xffff);
  return count <= MAX_OWN_LENGTH ? putByte(at, type + 4 + count) : putMarked(at, type + form, count, 1 << form);
}

/** The fewest bytes that hold it with a sign bit. */
function signedWidth(value: i64): u32 {
  return (72 - u32(clz(value ^ (value >> 63)))) >> 3;
}

/** `Nil` if it has none. Go writes minus zero as `FloatZero` too, which loses its sign. */
function specialOf(value: f64): Special {
  if (F64.isNaN(value)) return Special.NotANumber;
  if (!F64.isFinite(value)) return value > 0 ? Special.PlusInfinity : Special.MinusInfinity;
  return reinterpret<u64>(value) ? Special.Nil : Special.FloatZero;
}

// The last head as a value with no parts, in a slot of the tape.

import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { isScalar, scalarAt, scalarSize } from "../../wire/utf8";
import { Register } from "../abi";
import { copyReversed, get, set } from "../memory";
import { poolNarrow, poolWide } from "../pools";
import { has } from "../program";
import { FormatFlag, Order } from "./abi";
import { hasTags } from "./heads";

/** For an `Integer` op. It may store sixteen bytes. */
export function takeInteger<In>(program: usize, op: usize, reader: In, slot: usize): void {
  const size = load<u32>(op, 4);
  if (size <= 8 && reader.kind !== Kind.Array) {
    store<u64>(slot, inline.always(reader.asInteger(8 * size, load<bool>(op, 8))));
  } else {
    takeUnusualInteger<In>(program, op, reader, slot);
  }
}

/** rmp-serde sends 128 bits as bytes, and a fixint as an array of them. */
function takeUnusualInteger<In>(program: usize, op: usize, reader: In, slot: usize): void {
  const size = load<u32>(op, 4);
  const signed = load<bool>(op, 8);
  const order = load<Order>(op, 12);
  const isWhole = reader.argument === size;
  if (isWhole && reader.kind === Kind.Array && order !== Order.None) {
    for (let index: u32 = 0; index < size && reader.input.status === Status.Ok; index++) {
      store<u8>(slot + (order === Order.Big ? size - 1 - index : index), takeByte<In>(reader));
    }
  } else if (isWhole && !hasTags<In>() && isBytes<In>(program, reader)) {
    copyReversed(slot, reader.span(), size);
  } else if (size > 8 && reader.kind > Kind.Invalid) {
    if (isDefined(reader.takeBignum)) {
      if (reader.takeBignum(slot, signed)) return;
    }
    if (!signed || reader.kind !== Kind.Huge) reader.input.fail(Status.BadValue);
    store<u64>(slot, ~reader.argument);
    store<i64>(slot, -1, 8);
  } else {
    const isNegative = signed && (reader.kind === Kind.Negative || (reader.kind > Kind.Negative && reader.asF64() < 0));
    store<u64>(slot, reader.asInteger(64, isNegative));
    store<i64>(slot, -i64(isNegative), 8);
  }
}

/** Whether the last head is bin, or the old specification's raw type where that stands for bytes. */
export function isBytes<In>(program: usize, reader: In): bool {
  return reader.kind === Kind.Bytes || (reader.kind === Kind.String && has(program, FormatFlag.RawStrings));
}

export function takeFloat<In>(size: u32, reader: In, slot: usize): void {
  if (reader.kind === (size === 4 ? Kind.Float32 : Kind.Float64)) store<u64>(slot, reader.argument);
  else if (size === 4) store<f32>(slot, reader.asF32());
  else store<f64>(slot, reader.asF64());
}

/** With `takesCode`, a number will do, as Go and minicbor-serde send one. */
export function takeChar<In>(reader: In, slot: usize, takesCode: bool): void {
  if (takesCode && reader.kind === Kind.Unsigned) {
    if (reader.argument >> 21 || !isScalar(u32(reader.argument))) reader.input.fail(Status.BadChar);
    store<u32>(slot, reader.argument);
    return;
  }
  if (reader.kind !== Kind.String) reader.input.fail(Status.BadValue);
  const length = u32(reader.argument);
  const start = reader.argument - 1 < 4 ? reader.span() : 0;
  const scalar = start ? scalarAt(start, start + length) : -1;
  if (scalar < 0 || scalarSize(scalar) !== length) reader.input.fail(Status.BadChar);
  store<u32>(slot, scalar);
}

function takeByte<In>(reader: In): u64 {
  reader.nextHead();
  return reader.asInteger(8, false);
}

/** Whether the last head is of this kind and within its bound. */
export function admits<In>(reader: In, kind: Kind, max: u32): bool {
  if (reader.kind !== kind) return bool(reader.input.fail(Status.BadValue));
  if (reader.argument <= max) return true;
  set(Register.Found, usize(reader.argument));
  return bool(reader.input.fail(Status.TooLong));
}

/** Steps over a string's bytes, and returns false if they are there but are not UTF-8. The slot then has them as bytes. */
export function poolString<In>(reader: In, slot: usize): bool {
  const start = inline.always(reader.span());
  const length = usize(reader.argument);
  if (!start || inline.always(poolNarrow(start, length, slot)) || poolWide(start, start + length, slot)) return true;
  store<usize>(slot, start);
  store<usize>(slot, start + length, 4);
  return false;
}

export function takeBytes<In>(reader: In, slot: usize): void {
  const start = reader.span();
  store<usize>(slot, start);
  store<usize>(slot, start + usize(reader.argument), 4);
}

/**
 * An array of integers, as Rust sends a plain `Vec<u8>`. The input must stay as it is for its checksum,
 * so they are gathered in the wide pool, whose text is not upset by any bytes between its strings.
 */
export function gatherBytes<In>(reader: In, slot: usize): void {
  const start = get(Register.WideEnd);
  const end = start + reader.items();
  // First, since reading an item may use the pool too.
  set(Register.WideEnd, (end + 1) & ~1);
  for (let to = start; to < end && reader.input.status === Status.Ok; to++) store<u8>(to, takeByte<In>(reader));
  store<usize>(slot, start);
  store<usize>(slot, end, 4);
}

// Any value with no parts, in full, through `Reader` and `Writer`. These take whatever the other
// kernels leave. `op`, `operand` and `signed` are as in a program.

import { Slice } from "../../../flavors/slice";
import { Reader } from "../../../wire/reader";
import { Status } from "../../../wire/status";
import { Writer } from "../../../wire/writer";
import { MIN_LONG_STRING, Op, Register } from "../../abi";
import { copy, copyReversed, SLACK, set } from "../../memory";
import { poolNarrow, poolWide } from "../../pools";
import { isAscii, putJoinedString } from "./strings";

/** It may store sixteen bytes. A failure stays in the reader. */
export function readLeaf(reader: Reader, op: Op, operand: u32, signed: bool, slot: usize): void {
  switch (op) {
    case Op.String:
    case Op.Bytes:
    case Op.Rest: {
      const length = op === Op.Rest ? withinBound(reader, u32(reader.remaining), operand) : readLength(reader, operand);
      const body = reader.cursor;
      if (!reader.skip(length)) break;
      store<usize>(slot, body);
      store<usize>(slot, reader.cursor, 4);
      if (op !== Op.String) break;
      const isNarrow = length < u32(MIN_LONG_STRING) ? poolNarrow(body, length, slot) : isAscii(body, reader.cursor);
      if (!isNarrow && !poolWide(body, reader.cursor, slot)) reader.fail(Status.BadUtf8);
      break;
    }
    case Op.Char:
      store<u32>(slot, reader.char());
      break;
    case Op.Reverse:
      if (reader.skip(operand)) copyReversed(slot, reader.cursor - operand, operand);
      break;
    default:
      store<u64>(
        slot,
        !signed ? reader.unsigned(8 * operand) : op === Op.Run ? reader.signed(8 * operand) : reader.i128(),
      );
      store<u64>(slot, reader.high, 8);
  }
}

export function readLength(reader: Reader, max: u32): u32 {
  return withinBound(reader, reader.length(), max);
}

function withinBound(reader: Reader, length: u32, max: u32): u32 {
  set(Register.Found, length);
  if (length > max) reader.fail(Status.TooLong);
  return length;
}

/** As `readLeaf`. Returns the address after the value, or zero. */
export function takeLeaf(at: usize, slot: usize, end: usize, op: Op, operand: u32, signed: bool): usize {
  if (at > end) return 0;
  const reader = Reader.over(at, end - at);
  readLeaf(reader, op, operand, signed, slot);
  return reader.status === Status.Ok ? reader.cursor : 0;
}

/** Returns the address after the value, or zero for a bad string. `Register.TapeEnd` is left after its slot. */
export function putLeaf(at: usize, slot: usize, op: Op, operand: u32, signed: bool): usize {
  if (op === Op.String) return putJoinedString(at, slot, operand);
  if (op === Op.Rest) {
    const length = load<usize>(slot);
    copy(at, slot + 4, length);
    set(Register.TapeEnd, slot + 4 + length);
    return at + length;
  }
  set(Register.TapeEnd, slot + operand);
  if (op === Op.Reverse) {
    copyReversed(at, slot, operand);
    return at + operand;
  }
  const slice = Slice.over(at, SLACK);
  const writer = Writer.into<Slice>(slice);
  const low = load<i64>(slot);
  const high = op === Op.Wide ? load<i64>(slot, 8) : signed ? low >> 63 : 0;
  if (op === Op.Char) writer.char(u32(low));
  else if (signed) writer.i128(low, high);
  else writer.u128(low, high);
  return at + slice.length;
}

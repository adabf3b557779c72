// Seqs and arrays of integers, in loops that dispatch once for the whole run.

import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { unzigzag, zigzag } from "../wire/varint";
import { Op } from "./abi";
import { copy } from "./memory";
import { readScalar, writeScalar } from "./scalars";
import { fitsWord, putWord, sizeInWord, valueInWord } from "./words";

/** Reads `count` items of `size` tape bytes. The tape must have room for as many as the input holds. */
export function readRun(op: Op, size: usize, count: usize, reader: Reader, tape: usize): void {
  if (op === Op.U16) readVarints<u16>(op, count, reader, tape);
  else if (op === Op.I16) readVarints<i16>(op, count, reader, tape);
  else if (op === Op.U32) readVarints<u32>(op, count, reader, tape);
  else if (op === Op.I32) readVarints<i32>(op, count, reader, tape);
  else if (op === Op.U64) readVarints<u64>(op, count, reader, tape);
  else if (op === Op.I64) readVarints<i64>(op, count, reader, tape);
  else {
    const start = reader.cursor;
    const length = usize(min<u64>(u64(count) * size, u32.MAX_VALUE));
    if (reader.skip(length)) copy(tape, start, length);
  }
}

function readVarints<T>(op: Op, count: usize, reader: Reader, tape: usize): void {
  const end = reader.end;
  let at = reader.cursor;
  for (; count; count--, tape += sizeof<T>()) {
    const word = load<u64>(at);
    const size = sizeInWord(word);
    const value = valueInWord(word);
    if (fitsWord<T>(size, value) && size <= end - at) {
      store<T>(tape, <T>(isSigned<T>() ? unzigzag(value) : value));
      at += size;
    } else {
      reader.cursor = at;
      readScalar(op, reader, tape);
      if (reader.status !== Status.Ok) return;
      at = reader.cursor;
    }
  }
  reader.cursor = at;
}

/** Writes the items that lie between `tape` and `end`, and returns the address after them. */
export function writeRun(op: Op, tape: usize, end: usize, at: usize): usize {
  switch (op) {
    case Op.U16:
      return writeVarints<u16>(op, tape, end, at);
    case Op.I16:
      return writeVarints<i16>(op, tape, end, at);
    case Op.U32:
      return writeVarints<u32>(op, tape, end, at);
    case Op.I32:
      return writeVarints<i32>(op, tape, end, at);
    case Op.U64:
      return writeVarints<u64>(op, tape, end, at);
    case Op.I64:
      return writeVarints<i64>(op, tape, end, at);
    default:
      copy(at, tape, end - tape);
      return at + (end - tape);
  }
}

function writeVarints<T>(op: Op, tape: usize, end: usize, at: usize): usize {
  for (; tape < end; tape += sizeof<T>()) at = inline.always(writeVarint<T>(op, tape, at));
  return at;
}

/** Writes the `T` in a slot, and returns the address after it. */
export function writeVarint<T>(op: Op, slot: usize, at: usize): usize {
  const value = isSigned<T>() ? zigzag(i64(load<T>(slot))) : u64(load<T>(slot));
  return sizeof<T>() < 8 || value >> 56 === 0 ? inline.always(putWord(at, value)) : writeScalar(op, slot, at);
}

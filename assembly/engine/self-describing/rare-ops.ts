// The decoder's ops that most programs lack. In its loop, they would cost all the others a tenth of their speed.

import { Status } from "../../wire/status";
import { Op, Register } from "../abi";
import { pop, push } from "../control";
import { get, set } from "../memory";
import { has } from "../program";
import { FormatFlag, FormatOp, Tag } from "./abi";
import { decodeAny } from "./any-decoder";
import { findTime } from "./heads";
import { ABSENT, becomeZero, isAbsent, placeOf } from "./missing";
import { query } from "./query";
import { skip } from "./skip";
import { putTime, takeTime } from "./times";
import { findTag } from "./variants";

/** Go's zero time, the start of the year 1. */
const ZERO_TIME: i64 = -62_135_596_800;

/** The outcome of the whole message, where an op has ended it. */
export let rareStatus = Status.Ok;

/**
 * Works on `Register.TapeEnd` and `Register.Count`. Returns the next op's address, or zero if the message has ended.
 * `end` is that of the input.
 */
export function runRareOp<In>(program: usize, pc: usize, reader: In, end: usize): usize {
  const input = reader.input;
  const tape = get(Register.TapeEnd);
  const operand = load<u32>(pc, 4);

  switch (load<i32>(pc)) {
    case FormatOp.Head: {
      const count = load<u32>(pc, 8);
      const isZero = takeHead<In>(program, operand, count, reader, end);
      if (operand !== FormatOp.Array || !has(program, FormatFlag.ZeroValues)) return pc + 4;
      // The items of a zero are read as absent ones, and then the reader comes back.
      if (!push(isZero ? input.cursor : 0)) input.fail(Status.TooDeep);
      if (!isZero) return pc + 4;
      input.cursor = ABSENT;
      set(Register.Count, count);
      return pc + 12;
    }

    case FormatOp.EndArray:
      input.cursor = pop() || input.cursor;
      return pc + 4;

    case FormatOp.FindTag: {
      const index = findTag<In>(program, pc, reader);
      store<u32>(tape, index);
      set(Register.TapeEnd, tape + 4);
      return program + load<usize>(pc + 4 * index, 16);
    }

    case FormatOp.TagValue:
      skip<In>(reader, 1);
      return pc + 8;

    case FormatOp.Any:
      set(Register.TapeEnd, tape + 4 * operand);
      rareStatus = takeAny<In>(program, load<bool>(pc, 8), reader, end);
      if (operand) store<usize>(tape, get(Register.TapeEnd));
      return rareStatus === Status.Ok ? pc + 12 : 0;

    case FormatOp.Query:
      rareStatus = query<In>(program, pc, reader);
      return 0;

    case Op.Mark:
      reader.head = input.cursor;
      set(Register.LastMark, tape);
      store<usize>(tape, placeOf(input.cursor));
      set(Register.TapeEnd, tape + 4);
      return pc + 4;

    // Every item takes a byte here, so `Times` and `Empty` have nothing to charge. The other ops matter only to
    // writing.
    case Op.Times:
      return pc + 8;
    case FormatOp.Omit:
      return pc + 12;
    case FormatOp.Trim:
      return pc + 16;
    default:
      return pc + 4;
  }
}

/** Reads the head for an op, and returns whether it stands for a zero. */
function takeHead<In>(program: usize, op: i32, count: u32, reader: In, end: usize): bool {
  reader.nextHead();
  return has(program, FormatFlag.ZeroValues) && becomeZero<In>(op, count, reader, end);
}

/** A failure that belongs to the item as a whole is left with the reader. */
function takeAny<In>(program: usize, isTime: bool, reader: In, end: usize): Status {
  if (!isTime && !isAbsent(reader.input.cursor))
    return decodeAny<In>(program, reader, u32(get(Register.LevelsLeft)) + 1);
  const slot = get(Register.TapeEnd) + 1;
  const isZero = takeHead<In>(program, FormatOp.Any, 0, reader, end);
  store<u8>(slot - 1, isTime ? Tag.Timestamp : Tag.Nil);
  set(Register.TapeEnd, isTime ? slot + 12 : slot);
  if (isZero) putTime(slot, ZERO_TIME, 0);
  else if (findTime<In>(reader)) takeTime<In>(program, reader, slot);
  else reader.input.fail(Status.BadValue);
  return Status.Ok;
}

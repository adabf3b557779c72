// Runs a program from a format's heads to the tape. An op that fails tells the reader, which ends the loop.

import { Kind } from "../../msgpack/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { COLUMN_GAP, Header, Op, Register } from "../abi";
import { call, goBack, nextItem, outOfMemory, pop, push, startLoop, switchTape } from "../control";
import { get, reserve, roomEnd, set } from "../memory";
import { has } from "../program";
import { isSafe } from "../slots";
import { Format, Pack, Problem, Tag } from "./abi";
import { decodeAny, putTime, takeTime } from "./any-decoder";
import { endStruct, seekField, startStruct } from "./fields";
import { admits, gatherBytes, isBytes, poolString, takeBytes, takeChar, takeFloat, takeInteger } from "./leaves";
import { ABSENT, becomeZero, forgetMissing, isAbsent, placeOf } from "./missing";
import { forgetKey, Members } from "./names";
import { blame, refuseUnmarked } from "./problems";
import { query } from "./query";
import { forgetNotes, skip } from "./skip";
import { findTag, takeVariant } from "./variants";

/** Go's zero time, the start of the year 1. */
const ZERO_TIME: i64 = -62_135_596_800;

export function decodeValue<In>(program: usize, start: usize, end: usize): Status {
  const input = Reader.over(start, end - start);
  const reader = changetype<In>(0).over(input);
  const hasZeros = has(program, Format.ZeroValues);
  let pc = program + Header.Code;
  let tape = get(Register.TapeEnd);
  let room = roomEnd();
  let count: u32 = 0;
  let isZero = false;
  set(Register.LastMark, 0);
  set(Register.Found, Problem.Mismatch);
  forgetNotes(program);
  forgetMissing<In>(program, reader);
  forgetKey();
  inline.always(reader.open(program));
  if (input.status !== Status.Ok) return refuseUnmarked<In>(reader);

  while (input.status === Status.Ok) {
    if (tape > room) {
      if (!reserve(tape)) return outOfMemory();
      room = roomEnd();
    }
    const op = load<i32>(pc);
    const operand = load<u32>(pc, 4);
    if (op >= Pack.Unit) {
      inline.always(reader.nextHead());
      if (hasZeros) isZero = becomeZero<In>(op, operand, reader, end);
    }

    switch (op) {
      case Pack.Unit:
        if (reader.kind !== Kind.Nil && !(operand && reader.kind === Kind.Array && !reader.argument)) {
          input.fail(Status.BadValue);
        }
        pc += 8;
        break;

      case Pack.Bool:
        if (reader.kind !== Kind.Bool) input.fail(Status.BadValue);
        store<u8>(tape++, reader.argument);
        pc += 4;
        break;

      case Pack.Integer:
        inline.always(takeInteger<In>(program, pc, reader, tape));
        tape += operand;
        pc += 16;
        break;

      case Pack.Float:
        inline.always(takeFloat<In>(operand, reader, tape));
        tape += operand;
        pc += 8;
        break;

      case Pack.Run:
        if (!reserve(u64(count) * load<u32>(pc, 8) + tape)) return outOfMemory();
        tape = takeNumbers<In>(program, pc + 4, reader, tape, count);
        pc += operand === Pack.Float ? 12 : 20;
        break;

      case Op.Safe:
        if (!isSafe(tape - operand, operand, load<bool>(pc, 8))) input.fail(Status.BadValue);
        pc += 12;
        break;

      case Pack.Char:
        takeChar<In>(reader, tape, hasZeros);
        tape += 4;
        pc += 4;
        break;

      case Pack.String:
        if (inline.always(admits<In>(reader, Kind.String, operand)) && !inline.always(poolString<In>(reader, tape))) {
          input.fail(Status.BadUtf8);
        }
        tape += 8;
        pc += 8;
        break;

      case Pack.Bytes:
        if (reader.kind === Kind.Array) {
          if (admits<In>(reader, Kind.Array, operand)) gatherBytes<In>(reader, tape);
        } else if (admits<In>(reader, isBytes<In>(program, reader) ? reader.kind : Kind.Bytes, operand)) {
          takeBytes<In>(reader, tape);
        }
        tape += 8;
        pc += 8;
        break;

      case Pack.Option: {
        const isNone = input.cursor === ABSENT || inline.always(reader.takeNil());
        store<u8>(tape++, !isNone);
        pc = isNone ? program + operand : pc + 8;
        break;
      }

      case Pack.Array:
        if (reader.kind !== Kind.Array || reader.argument !== operand) input.fail(Status.BadValue);
        count = isZero ? operand : inline.always(reader.items());
        // The items of a zero are read as absent ones, and then the reader comes back.
        if (hasZeros && !push(isZero ? input.cursor : 0)) input.fail(Status.TooDeep);
        if (isZero) input.cursor = ABSENT;
        pc += 8;
        break;

      case Pack.EndArray:
        input.cursor = pop() || input.cursor;
        pc += 4;
        break;

      // biome-ignore lint/suspicious/noFallthroughSwitchClause: this op is postcard's too, so it lies before `Unit`
      case Op.Count:
        reader.nextHead();
        if (hasZeros) becomeZero<In>(op, operand, reader, end);
      case Pack.Map:
        if (inline.always(admits<In>(reader, op === Pack.Map ? Kind.Map : Kind.Array, operand))) reader.items();
        count = u32(reader.argument);
        store<u32>(tape, count);
        tape += 4;
        pc += 8;
        break;

      case Pack.Struct:
        inline.always(startStruct<In>(reader, Members.at(pc + 8)));
        pc = program + operand;
        break;

      case Pack.Field:
        inline.always(seekField<In>(program, pc, reader));
        pc += 24;
        break;

      case Pack.Omit:
      case Pack.Trim:
        pc += op === Pack.Omit ? 12 : 16;
        break;

      case Pack.EndStruct:
        inline.always(endStruct<In>(program, Members.at(program + operand), reader));
        pc += 8;
        break;

      case Pack.Variant: {
        const index = takeVariant<In>(program, Members.at(program + operand), reader);
        store<u32>(tape, index);
        tape += 4;
        pc = program + load<usize>(pc + 4 * index, 8);
        break;
      }

      case Pack.FindTag: {
        const index = findTag<In>(program, pc, reader);
        store<u32>(tape, index);
        tape += 4;
        pc = program + load<usize>(pc + 4 * index, 16);
        break;
      }

      case Pack.TagValue:
        skip<In>(reader, 1);
        pc += 8;
        break;

      case Op.Column:
        if (!reserve(u64(count) * operand + tape)) return outOfMemory();
        store<usize>(pc, tape, 12);
        tape += count * operand + COLUMN_GAP;
        pc += 20;
        break;

      case Op.Switch:
        tape = switchTape(program, pc, tape);
        pc += 12;
        break;

      case Op.Loop:
      case Op.Call:
        pc = op === Op.Loop ? inline.always(startLoop(program, pc, count)) : call(program, pc);
        if (!pc) input.fail(Status.TooDeep);
        break;

      case Op.Next:
        pc = inline.always(nextItem(program, pc));
        break;

      case Op.Return:
        pc = goBack(program);
        break;

      case Op.Jump:
        pc = program + operand;
        break;

      case Op.Mark:
        reader.head = input.cursor;
        set(Register.LastMark, tape);
        store<usize>(tape, placeOf(input.cursor));
        tape += 4;
        pc += 4;
        break;

      case Pack.Any: {
        const slot = tape;
        tape += 4 * operand;
        if (load<bool>(pc, 8) || isAbsent(input.cursor)) {
          reader.nextHead();
          isZero = hasZeros && becomeZero<In>(op, 0, reader, end);
          tape = takeTimeOrZero<In>(program, load<bool>(pc, 8), isZero, reader, tape);
        } else {
          set(Register.TapeEnd, tape);
          const status = decodeAny<In>(program, reader, u32(get(Register.LevelsLeft)) + 1);
          if (status !== Status.Ok) return status;
          tape = get(Register.TapeEnd);
        }
        if (operand) store<usize>(slot, tape);
        pc += 12;
        break;
      }

      case Pack.Query:
        set(Register.TapeEnd, tape);
        return query<In>(program, pc, reader);

      case Op.End:
        set(Register.TapeEnd, tape);
        set(Register.Cursor, input.cursor);
        return Status.Ok;

      default:
        // Every item takes a byte here, so `Times` and `Empty` have nothing to charge. Order matters only to writing.
        pc += op === Op.Times ? 8 : 4;
    }
  }

  set(Register.TapeEnd, min(tape, roomEnd()));
  return blame<In>(reader);
}

function takeNumbers<In>(program: usize, op: usize, reader: In, start: usize, count: u32): usize {
  const size = load<u32>(op, 4);
  const end = start + count * size;
  for (let slot = start; slot < end && reader.input.status === Status.Ok; slot += size) {
    inline.always(reader.nextHead());
    if (load<i32>(op) === Pack.Float) inline.always(takeFloat<In>(size, reader, slot));
    else inline.always(takeInteger<In>(program, op, reader, slot));
  }
  return end;
}

/** For an `Any` op that takes only a time, or whose field is absent. Returns the tape address after its value. */
function takeTimeOrZero<In>(program: usize, isTime: bool, isZero: bool, reader: In, tape: usize): usize {
  store<u8>(tape, isTime ? Tag.Timestamp : Tag.Nil);
  if (!isTime) return tape + 1;
  if (isZero) putTime(tape + 1, ZERO_TIME, 0);
  else if (reader.kind === Kind.Ext && reader.span() && reader.isTime()) takeTime<In>(program, reader, tape + 1);
  else reader.input.fail(Status.BadValue);
  return tape + 13;
}

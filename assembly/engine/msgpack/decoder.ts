// Runs a program from MessagePack to the tape. An op that fails tells the reader, which ends the loop.

import { NIL, widthOf } from "../../msgpack/format";
import { Kind } from "../../msgpack/kind";
import { MessagePackReader } from "../../msgpack/reader";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Cause, COLUMN_GAP, Header, Op, Register } from "../abi";
import { call, goBack, nextItem, outOfMemory, refuse, startLoop, switchTape } from "../control";
import { get, header, reserve, roomEnd, set } from "../memory";
import { isSafe } from "../slots";
import { Culprit, Pack, Problem } from "./abi";
import { decodeAny } from "./any-decoder";
import { ABSENT, endStruct, lacking, refuseAs, seekField, startStruct } from "./fields";
import { admits, gatherBytes, isBytes, poolString, takeBytes, takeChar, takeFloat, takeInteger } from "./leaves";
import { indexOfKey, Name } from "./names";
import { query } from "./query";
import { forgetNotes } from "./skip";

export function decodeValue(program: usize, start: usize, end: usize): Status {
  const input = Reader.over(start, end - start);
  const reader = MessagePackReader.from(input);
  let pc = program + Header.Code;
  let tape = get(Register.TapeEnd);
  let room = roomEnd();
  let count: u32 = 0;
  set(Register.LastMark, 0);
  set(Register.Found, Problem.Mismatch);
  forgetNotes(program);

  while (input.status === Status.Ok) {
    if (tape > room) {
      if (!reserve(tape)) return outOfMemory();
      room = roomEnd();
    }
    const op = load<i32>(pc);
    const operand = load<u32>(pc, 4);
    if (op >= Pack.Unit) inline.always(reader.next());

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
        inline.always(takeInteger(program, pc, reader, tape));
        tape += operand;
        pc += 16;
        break;

      case Pack.Float:
        inline.always(takeFloat(operand, reader, tape));
        tape += operand;
        pc += 8;
        break;

      case Pack.Run:
        if (!reserve(u64(count) * load<u32>(pc, 8) + tape)) return outOfMemory();
        tape = takeNumbers(program, pc + 4, reader, tape, count);
        pc += operand === Pack.Float ? 12 : 20;
        break;

      case Op.Safe:
        if (!isSafe(tape - operand, operand, load<bool>(pc, 8))) input.fail(Status.BadValue);
        pc += 12;
        break;

      case Pack.Char:
        takeChar(reader, tape);
        tape += 4;
        pc += 4;
        break;

      case Pack.String:
        if (inline.always(admits(reader, Kind.String, operand)) && !inline.always(poolString(reader, tape))) {
          input.fail(Status.BadUtf8);
        }
        tape += 8;
        pc += 8;
        break;

      case Pack.Bytes:
        if (reader.kind === Kind.Array) {
          if (admits(reader, Kind.Array, operand)) gatherBytes(reader, tape);
        } else if (admits(reader, isBytes(program, reader) ? reader.kind : Kind.Bytes, operand)) {
          takeBytes(reader, tape);
        }
        tape += 8;
        pc += 8;
        break;

      case Pack.Option: {
        const at = input.cursor;
        const isNone = at === ABSENT || (at < end && load<u8>(at) === NIL);
        store<u8>(tape++, !isNone);
        input.cursor = at + usize(isNone);
        pc = isNone ? program + operand : pc + 8;
        break;
      }

      case Pack.Array:
        if (reader.kind !== Kind.Array || reader.argument !== operand) input.fail(Status.BadValue);
        count = inline.always(reader.items());
        pc += 8;
        break;

      // biome-ignore lint/suspicious/noFallthroughSwitchClause: this op is postcard's too, so it lies before `Unit`
      case Op.Count:
        reader.next();
      case Pack.Map:
        if (inline.always(admits(reader, op === Pack.Map ? Kind.Map : Kind.Array, operand))) reader.items();
        count = u32(reader.argument);
        store<u32>(tape, count);
        tape += 4;
        pc += 8;
        break;

      case Pack.Struct:
        inline.always(startStruct(reader, operand));
        pc = program + load<usize>(pc + 4 * operand, 8);
        break;

      case Pack.Field:
        inline.always(seekField(program, pc, reader));
        pc += 16;
        break;

      case Pack.EndStruct:
        inline.always(endStruct(program, program + operand, reader));
        pc += 8;
        break;

      case Pack.Variant: {
        const index = takeVariant(program, pc, reader);
        store<u32>(tape, index);
        tape += 4;
        pc = program + load<usize>(pc + 4 * (operand + index), 8);
        break;
      }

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
        store<usize>(tape, input.cursor === ABSENT ? lacking : input.cursor);
        tape += 4;
        pc += 4;
        break;

      case Pack.Any:
      case Pack.Query:
        set(Register.TapeEnd, tape);
        return op === Pack.Any
          ? decodeAny(program, reader, header(program, Header.MaxDepth))
          : query(program, pc, reader);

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
  return blame(reader);
}

function takeNumbers(program: usize, op: usize, reader: MessagePackReader, start: usize, count: u32): usize {
  const size = load<u32>(op, 4);
  const end = start + count * size;
  for (let slot = start; slot < end && reader.input.status === Status.Ok; slot += size) {
    inline.always(reader.next());
    if (load<i32>(op) === Pack.Float) inline.always(takeFloat(size, reader, slot));
    else inline.always(takeInteger(program, op, reader, slot));
  }
  return end;
}

/** A variant is its key alone, or a map from its key to its body. Returns its index, or zero if it fails. */
function takeVariant(program: usize, op: usize, reader: MessagePackReader): u32 {
  const isWrapped = reader.kind === Kind.Map && reader.argument === 1;
  if (isWrapped) reader.next();
  const index = indexOfKey(program, op, reader);
  if (index === load<u32>(op, 4)) {
    return reader.input.fail(
      reader.kind === Kind.String || reader.kind === Kind.Unsigned ? Status.BadEnum : Status.BadValue,
    );
  }
  const isRight = Name.of(program, op, index).flag ? isWrapped : !isWrapped || reader.next() === Kind.Nil;
  if (!isRight) refuseAs(reader, Status.BadValue, Problem.VariantForm);
  return index;
}

/** Leaves the head at fault for the host to describe, and makes the last mark say where that lies. */
function blame(reader: MessagePackReader): Status {
  const isMissing = reader.head === ABSENT;
  const at = isMissing ? lacking : reader.head;
  const mark = get(Register.LastMark);
  if (mark) store<usize>(mark, at);
  if (isMissing) set(Register.Found, Problem.MissingField);
  store<u64>(Register.Stack, reader.argument, Culprit.Argument);
  store<Kind>(Register.Stack, reader.kind, Culprit.Kind);
  const body = at + 1 + widthOf(load<u8>(at));
  store<usize>(Register.Stack, body, Culprit.Body);
  store<bool>(Register.Stack, reader.input.cursor - body === reader.argument, Culprit.IsRead);
  set(Register.StackTop, Register.Stack + Culprit.Size);
  const status = reader.input.status;
  return refuse(isMissing && status === Status.BadEncoding ? Status.BadValue : status, Cause.Value, at);
}

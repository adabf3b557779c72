// Runs a program from a format's heads to the tape. An op that fails tells the reader, which ends the loop.

import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { COLUMN_GAP, Header, Op, Register } from "../abi";
import { call, goBack, nextItem, outOfMemory, startLoop, switchTape } from "../control";
import { get, reserve, roomEnd, set } from "../memory";
import { has } from "../program";
import { isSafe } from "../slots";
import { FormatFlag, FormatOp, Problem } from "./abi";
import { endStruct, seekField, startStruct } from "./fields";
import { endOf } from "./heads";
import { admits, gatherBytes, isBytes, poolString, takeBytes, takeChar, takeFloat, takeInteger } from "./leaves";
import { ABSENT, becomeZero, forgetMissing } from "./missing";
import { forgetKey, Members } from "./names";
import { blame, refuseUnmarked } from "./problems";
import { rareStatus, runRareOp } from "./rare-ops";
import { forgetNotes } from "./skip";
import { takeVariant } from "./variants";

export function decodeValue<In>(program: usize, start: usize, end: usize): Status {
  const input = Reader.over(start, end - start);
  const reader = changetype<In>(0).over(input);
  let pc = program + Header.Code;
  let tape = get(Register.TapeEnd);
  let room = roomEnd();
  let count: u32 = 0;
  const firstToRead = has(program, FormatFlag.ZeroValues | FormatFlag.Interned) ? i32.MAX_VALUE : FormatOp.Unit;
  set(Register.LastMark, 0);
  set(Register.Found, Problem.Mismatch);
  inline.always(forgetNotes(program));
  inline.always(forgetMissing<In>(program, reader));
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
    if (op >= firstToRead) inline.always(reader.nextPlainHead());

    switch (op) {
      case FormatOp.Unit:
        if (reader.kind !== Kind.Nil && !(operand && reader.kind === Kind.Array && !reader.argument)) {
          input.fail(Status.BadValue);
        }
        pc += 8;
        break;

      case FormatOp.Bool:
        if (reader.kind !== Kind.Bool) input.fail(Status.BadValue);
        store<u8>(tape++, reader.argument);
        pc += 4;
        break;

      case FormatOp.Integer:
        inline.always(takeInteger<In>(program, pc, reader, tape));
        tape += operand;
        pc += 16;
        break;

      case FormatOp.Float:
        inline.always(takeFloat<In>(operand, reader, tape));
        tape += operand;
        pc += 8;
        break;

      case FormatOp.Run:
        if (!reserve(u64(count) * load<u32>(pc, 8) + tape)) return outOfMemory();
        tape = takeNumbers<In>(program, pc + 4, reader, tape, count);
        pc += operand === FormatOp.Float ? 12 : 20;
        break;

      case Op.Safe:
        if (!isSafe(tape - operand, operand, load<bool>(pc, 8))) input.fail(Status.BadValue);
        pc += 12;
        break;

      case FormatOp.Char:
        takeChar<In>(reader, tape, has(program, FormatFlag.ZeroValues | FormatFlag.EitherForm));
        tape += 4;
        pc += 4;
        break;

      case FormatOp.String:
        if (inline.always(admits<In>(reader, Kind.String, operand)) && !inline.always(poolString<In>(reader, tape))) {
          input.fail(Status.BadUtf8);
        }
        tape += 8;
        pc += 8;
        break;

      case FormatOp.Bytes:
        if (reader.kind === Kind.Array) {
          if (admits<In>(reader, Kind.Array, operand)) gatherBytes<In>(reader, tape);
        } else if (admits<In>(reader, isBytes<In>(program, reader) ? reader.kind : Kind.Bytes, operand)) {
          takeBytes<In>(reader, tape);
        }
        tape += 8;
        pc += 12;
        break;

      case FormatOp.Option: {
        const isNone = input.cursor === ABSENT || inline.always(reader.takeNil());
        store<u8>(tape++, !isNone);
        pc = isNone ? program + operand : pc + 8;
        break;
      }

      case FormatOp.Array:
        if (reader.kind !== Kind.Array || reader.argument !== operand) input.fail(Status.BadValue);
        count = inline.always(reader.items());
        pc += 8;
        break;

      // biome-ignore lint/suspicious/noFallthroughSwitchClause: this op is postcard's too, so it lies before `Unit`
      case Op.Count:
        reader.nextHead();
        if (has(program, FormatFlag.ZeroValues)) becomeZero<In>(op, operand, reader, end);
      case FormatOp.Map:
        if (inline.always(admits<In>(reader, op === FormatOp.Map ? Kind.Map : Kind.Array, operand))) reader.items();
        count = u32(reader.argument);
        store<u32>(tape, count);
        tape += 4;
        pc += 8;
        break;

      case FormatOp.Struct:
        inline.always(startStruct<In>(reader, Members.at(pc + 8)));
        pc = program + operand;
        break;

      case FormatOp.Field:
        inline.always(seekField<In>(program, pc, reader));
        pc += 24;
        break;

      case FormatOp.EndStruct:
        inline.always(endStruct<In>(program, Members.at(program + operand), reader));
        pc += 8;
        break;

      case FormatOp.Variant: {
        const index = takeVariant<In>(program, Members.at(program + operand), reader);
        store<u32>(tape, index);
        tape += 4;
        pc = program + load<usize>(pc + 4 * index, 8);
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

      case Op.End:
        set(Register.TapeEnd, tape);
        set(Register.Cursor, endOf<In>(reader, start));
        return Status.Ok;

      default:
        set(Register.TapeEnd, tape);
        set(Register.Count, count);
        pc = runRareOp<In>(program, pc, reader, end);
        if (!pc) return rareStatus;
        tape = get(Register.TapeEnd);
        count = u32(get(Register.Count));
    }
  }

  set(Register.TapeEnd, min(tape, roomEnd()));
  return blame<In>(reader);
}

function takeNumbers<In>(program: usize, op: usize, reader: In, start: usize, count: u32): usize {
  const size = load<u32>(op, 4);
  const end = start + count * size;
  for (let slot = start; slot < end && reader.input.status === Status.Ok; slot += size) {
    inline.always(reader.nextPlainHead());
    if (load<i32>(op) === FormatOp.Float) inline.always(takeFloat<In>(size, reader, slot));
    else inline.always(takeInteger<In>(program, op, reader, slot));
  }
  return end;
}

// Runs a program from wire bytes to the tape. `sprint` does most of the work, and each op that it
// leaves is done here in full, through `Reader`.

import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Cause, COLUMN_GAP, Op, Register } from "../abi";
import { outOfMemory, refuse } from "../control";
import { copyReversed, get, reserve, roomEnd, set } from "../memory";
import { poolNarrow, poolWide } from "../pools";
import { isSafe } from "../slots";
import { sprint } from "./sprint";

/**
 * Decodes one value, going on from the state in the registers.
 *
 * An op that fails has changed nothing, so after `UnexpectedEnd` the program can go on from
 * `Register.Cursor` when more input has come.
 */
export function decodeValue(program: usize, start: usize, end: usize): Status {
  set(Register.Cursor, start);
  while (true) {
    sprint(program, end);
    if (load<Op>(program + get(Register.Op)) === Op.End) return Status.Ok;
    const status = step(program, end);
    if (status !== Status.Ok) return status;
  }
}

/** Does the next op, or grows the tape if that is what stopped `sprint`. */
function step(program: usize, end: usize): Status {
  const at = get(Register.Cursor);
  let tape = get(Register.TapeEnd);
  if (tape > roomEnd()) return reserve(tape) ? Status.Ok : outOfMemory();

  let pc = program + get(Register.Op);
  const op = load<Op>(pc);
  const operand = load<u32>(pc, 4);
  const signed = load<bool>(pc, 8);
  const count = u32(get(Register.Count));
  const reader = Reader.over(at, end - at);
  set(Register.Found, 0);

  switch (op) {
    case Op.Copy:
    case Op.Option:
      // Where several fields are fused, the traced program says which of them it was.
      reader.skip(operand);
      reader.fail(op === Op.Copy ? Status.BadBool : Status.BadOption);
      break;

    case Op.Run:
    case Op.Wide:
      store<u64>(
        tape,
        !signed ? reader.unsigned(8 * operand) : op === Op.Run ? reader.signed(8 * operand) : reader.i128(),
      );
      store<u64>(tape, reader.high, 8);
      tape += operand;
      if (op === Op.Wide) pc += 12;
      else if (reader.status === Status.Ok) set(Register.Count, count - 1);
      break;

    case Op.Count:
    case Op.String:
    case Op.Bytes: {
      const length = reader.length();
      const body = reader.cursor;
      set(Register.Found, length);
      set(Register.Count, length);
      if (length > operand) reader.fail(Status.TooLong);
      pc += 8;
      store<u32>(tape, length);
      if (op === Op.Count) {
        tape += 4;
        break;
      }
      if (!reader.skip(length)) break;
      store<usize>(tape, body);
      store<usize>(tape, reader.cursor, 4);
      if (op === Op.String && !poolNarrow(body, length, tape) && !poolWide(body, reader.cursor, tape)) {
        reader.fail(Status.BadUtf8);
      }
      tape += 8;
      break;
    }

    case Op.Variant: {
      const index = u32(reader.unsigned(32));
      set(Register.Found, index);
      if (index < operand) pc = program + load<u32>(pc + 4 * index, 8);
      else reader.fail(Status.BadEnum);
      store<u32>(tape, index);
      tape += 4;
      break;
    }

    case Op.Block: {
      const length = usize(min<u64>(u64(count) * operand, u32.MAX_VALUE));
      if (!reader.skip(length)) break;
      if (!reserve(u64(tape) + length)) return outOfMemory();
      memory.copy(tape, at, length);
      tape += length;
      pc += 8;
      break;
    }

    case Op.Column:
      // A row takes a byte or more for each column, so nothing is set aside that the input cannot fill.
      if (u64(count) * load<u32>(pc, 8) > reader.remaining) reader.fail(Status.UnexpectedEnd);
      else if (!reserve(u64(count) * operand + tape)) return outOfMemory();
      store<usize>(pc, tape, 12);
      tape += count * operand + COLUMN_GAP;
      pc += 20;
      break;

    case Op.Char:
      store<u32>(tape, reader.char());
      tape += 4;
      pc += 12;
      break;

    case Op.Reverse:
      if (reader.skip(operand)) copyReversed(tape, at, operand);
      tape += operand;
      pc += 8;
      break;

    case Op.Safe:
      if (!isSafe(tape - operand, operand, signed)) reader.fail(Status.BadValue);
      pc += 12;
      break;

    case Op.Empty: {
      const left = u32(get(Register.EmptyItemsLeft));
      if (count > left) reader.fail(Status.TooLarge);
      else set(Register.EmptyItemsLeft, left - count);
      pc += 4;
      break;
    }

    case Op.Mark:
      set(Register.LastMark, tape);
      store<usize>(tape, at);
      tape += 4;
      pc += 4;
      break;

    default:
      // A loop or a call, with the stack full or no level left.
      reader.fail(Status.TooDeep);
  }

  if (reader.status !== Status.Ok) return refuse(reader.status, Cause.Value, at);
  set(Register.Op, pc - program);
  set(Register.Cursor, reader.cursor);
  set(Register.TapeEnd, tape);
  return Status.Ok;
}

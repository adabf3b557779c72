// The interpreter, from wire bytes to the tape. `decodeLoop` does most of the work, and each op that it
// leaves is done here in full. Every refusal is decided here.

import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Cause, Flag, MIN_LONG_RUN, NO_DEFAULT, Op, Register } from "../abi";
import { chargeEmpty, outOfMemory, refuse } from "../control";
import { get, reserve, roomEnd, set } from "../memory";
import { claimSpare } from "../pools";
import { has } from "../program";
import { isSafe } from "../slots";
import { decodeLoop } from "./decode-loop";
import { reserveColumn, takeBlock } from "./kernels/blocks";
import { readLeaf, readLength } from "./kernels/leaves";
import { takeRun } from "./kernels/runs";

/**
 * Decodes one value, going on from the state in the registers.
 *
 * An op that fails has changed nothing, so after `UnexpectedEnd` the program can go on from
 * `Register.Cursor` when more input has come.
 */
export function decodeValue(program: usize, start: usize, inputEnd: usize): Status {
  set(Register.Cursor, start);
  // Once the input has ended, the cursor and this end are those of a default in the program.
  let end = inputEnd;
  let mayFill = true;
  while (true) {
    decodeLoop(program, end);
    const pc = program + get(Register.Op);
    const place = end === inputEnd ? get(Register.Cursor) : inputEnd;
    if (load<Op>(pc) === Op.End) {
      set(Register.Cursor, place);
      return Status.Ok;
    }
    if (load<Op>(pc) !== Op.Fill) {
      const status = step(program, end, place);
      if (status !== Status.Ok) return status;
      continue;
    }
    set(Register.Op, load<usize>(pc, 4));
    if (get(Register.Cursor) !== end) continue;
    const length = load<i32>(pc, 8);
    mayFill = mayFill && length !== NO_DEFAULT;
    if (!mayFill) continue;
    if (has(program, Flag.HasStrings) && !claimSpare(length)) return outOfMemory();
    set(Register.Cursor, pc + 12);
    end = pc + 12 + length;
  }
}

/** Does the next op, or grows the tape if that is what stopped `decodeLoop`. `place` is where that is in the input. */
function step(program: usize, end: usize, place: usize): Status {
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
      if (count >= u32(MIN_LONG_RUN) && operand <= 4) {
        set(Register.Cursor, takeRun(at, end, operand, signed));
        if (get(Register.Cursor) > at) return Status.Ok;
      }
      readLeaf(reader, op, operand, signed, tape);
      if (reader.status === Status.Ok) set(Register.Count, count - 1);
      tape += operand;
      break;

    case Op.Wide:
    case Op.Char:
    case Op.Reverse:
      readLeaf(reader, op, operand, signed, tape);
      tape += operand;
      pc += 12;
      break;

    case Op.String:
    case Op.Bytes:
    case Op.Rest:
      readLeaf(reader, op, operand, false, tape);
      tape += 8;
      pc += 8;
      break;

    case Op.Count:
      set(Register.Count, readLength(reader, operand));
      store<usize>(tape, get(Register.Count));
      tape += 4;
      pc += 8;
      break;

    case Op.Variant: {
      let index = u32(reader.unsigned(32));
      set(Register.Found, index);
      if (index >= operand) index = load<u32>(pc + 4 * operand, 8);
      if (index < operand) pc = program + load<u32>(pc + 4 * index, 8);
      else reader.fail(Status.BadEnum);
      store<u32>(tape, index);
      tape += 4;
      break;
    }

    case Op.Block:
      reader.status = takeBlock(at, end, count, operand);
      if (reader.status === Status.TooLarge) return outOfMemory();
      reader.cursor += count * operand;
      tape += count * operand;
      pc += 8;
      break;

    case Op.Column:
      reader.status = reserveColumn(at, end, count, operand, load<usize>(pc, 8));
      if (reader.status === Status.TooLarge) return outOfMemory();
      store<usize>(pc, tape, 12);
      tape = get(Register.TapeEnd);
      pc += 20;
      break;

    case Op.Safe:
      if (!isSafe(tape - operand, operand, signed)) reader.fail(Status.BadValue);
      pc += 12;
      break;

    case Op.Empty:
      if (!chargeEmpty(count)) reader.fail(Status.TooLarge);
      pc += 4;
      break;

    case Op.Mark:
      set(Register.LastMark, tape);
      store<usize>(tape, place);
      tape += 4;
      pc += 4;
      break;

    default:
      // A loop or a call, with the stack full or no level left.
      reader.fail(Status.TooDeep);
  }

  if (reader.status !== Status.Ok) return refuse(reader.status, Cause.Value, place);
  set(Register.Op, pc - program);
  set(Register.Cursor, reader.cursor);
  set(Register.TapeEnd, tape);
  return Status.Ok;
}

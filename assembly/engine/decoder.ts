// Runs a program from wire bytes to the tape.

import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { unzigzag } from "../wire/varint";
import { Cause, Header, Op, Register } from "./abi";
import { copyReversed, get, header, reserve, roomEnd, STACK_END, set } from "./memory";
import { poolString } from "./pools";
import { readRun } from "./runs";
import { isSafe, readScalar, slotSize } from "./scalars";
import { fitsWord, sizeInWord, valueInWord } from "./words";

/** Sets the registers for the start of a value. */
export function rewind(program: usize): void {
  set(Register.Op, Header.Code);
  set(Register.StackTop, Register.Stack);
  set(Register.LevelsLeft, header(program, Header.MaxDepth) - 1);
  set(Register.EmptyItemsLeft, header(program, Header.MaxEmptyItems));
}

/**
 * Decodes one value, going on from the state in the registers.
 *
 * An op that fails has changed nothing, so after `UnexpectedEnd` a program without `Run` can go on
 * from `Register.Cursor` when more input has come.
 */
export function decodeValue(program: usize, start: usize, end: usize): Status {
  let pc = program + get(Register.Op);
  let top = get(Register.StackTop);
  let tape = get(Register.TapeEnd);
  let room = roomEnd();
  let at = start;
  let count: usize = 0;

  while (true) {
    if (tape > room) {
      if (!reserve(tape)) return outOfMemory();
      room = roomEnd();
    }
    const op = load<Op>(pc);
    const operand = load<usize>(pc, 4);

    switch (op) {
      case Op.Copy:
        if (operand > end - at) return stop(Status.UnexpectedEnd, 0, pc - program, top, at);
        v128.store(tape, v128.load(at));
        at += operand;
        tape += operand;
        pc += 8;
        continue;

      case Op.Bool:
      case Op.Option: {
        const flag = u32(load<u8>(at));
        if (at === end || flag > 1) {
          const reader = readerAt(at, end);
          if (op === Op.Bool) reader.bool();
          else reader.option();
          return stop(reader.status, 0, pc - program, top, at);
        }
        store<u8>(tape++, flag);
        at++;
        if (op === Op.Bool) pc += 4;
        else pc = flag ? pc + 8 : program + operand;
        continue;
      }

      case Op.U16:
      case Op.I16: {
        const size = inline.always(tryVarint<u16>(op === Op.I16, at, end, tape));
        if (!size) break;
        at += size;
        tape += 2;
        pc += 4;
        continue;
      }

      case Op.U32:
      case Op.I32: {
        const size = inline.always(tryVarint<u32>(op === Op.I32, at, end, tape));
        if (!size) break;
        at += size;
        tape += 4;
        pc += 4;
        continue;
      }

      case Op.U64:
      case Op.I64: {
        const size = inline.always(tryVarint<u64>(op === Op.I64, at, end, tape));
        if (!size) break;
        at += size;
        tape += 8;
        pc += 4;
        continue;
      }

      case Op.Reverse:
        if (operand > end - at) return stop(Status.UnexpectedEnd, 0, pc - program, top, at);
        copyReversed(tape, at, operand);
        at += operand;
        tape += operand;
        pc += 8;
        continue;

      case Op.Safe:
        if (!isSafe(tape - operand, operand, load<bool>(pc, 8))) return stop(Status.BadValue, 0, pc - program, top, at);
        pc += 12;
        continue;

      case Op.String:
      case Op.Bytes:
      case Op.Count: {
        let length = usize(load<u8>(at));
        let body = at + 1;
        if (at === end || length > 0x7f) {
          const reader = readerAt(at, end);
          length = reader.length();
          if (reader.status !== Status.Ok) return stop(reader.status, 0, pc - program, top, at);
          body = reader.cursor;
        }
        if (length > operand) return stop(Status.TooLong, length, pc - program, top, at);
        if (op === Op.Count) {
          count = length;
          store<u32>(tape, count);
          at = body;
          tape += 4;
        } else {
          if (length > end - body) return stop(Status.UnexpectedEnd, length, pc - program, top, at);
          if (op === Op.Bytes) {
            store<usize>(tape, body);
            store<usize>(tape, body + length, 4);
          } else if (!inline.always(poolString(body, length, tape))) {
            return stop(Status.BadUtf8, get(Register.Found), pc - program, top, at);
          }
          at = body + length;
          tape += 8;
        }
        pc += 8;
        continue;
      }

      case Op.Variant: {
        let index = usize(load<u8>(at));
        let body = at + 1;
        if (at === end || index > 0x7f) {
          const reader = readerAt(at, end);
          index = usize(reader.unsigned(32));
          if (reader.status !== Status.Ok) return stop(reader.status, 0, pc - program, top, at);
          body = reader.cursor;
        }
        if (index >= operand) return stop(Status.BadEnum, index, pc - program, top, at);
        store<u32>(tape, index);
        at = body;
        tape += 4;
        pc = program + load<u32>(pc + 4 * index, 8);
        continue;
      }

      case Op.Times:
        count = operand;
        pc += 8;
        continue;

      case Op.Empty:
        if (count > get(Register.EmptyItemsLeft)) return stop(Status.TooLarge, count, pc - program, top, at);
        set(Register.EmptyItemsLeft, get(Register.EmptyItemsLeft) - count);
        pc += 4;
        continue;

      case Op.Run: {
        const size = load<u32>(pc, 8);
        // Every item takes a byte or more, so a count beyond the input reserves nothing extra.
        const backed = min<usize>(count, operand === Op.Copy ? (end - at) / size : end - at);
        if (!reserve(u64(tape) + u64(backed) * size)) return outOfMemory();
        const reader = readerAt(at, end);
        readRun(load<Op>(pc, 4), size, count, reader, tape);
        if (reader.status !== Status.Ok) return stop(reader.status, 0, pc - program, top, at);
        at = reader.cursor;
        tape += count * size;
        pc += 12;
        continue;
      }

      case Op.Loop:
        if (!count) {
          pc = program + operand;
          continue;
        }
        if (top === STACK_END) return stop(Status.TooDeep, 0, pc - program, top, at);
        store<u32>(top, count);
        top += 4;
        pc += 8;
        continue;

      case Op.Next: {
        const left = load<u32>(top - 4) - 1;
        if (left) {
          store<u32>(top - 4, left);
          pc = program + operand;
        } else {
          top -= 4;
          pc += 8;
        }
        continue;
      }

      case Op.Jump:
        pc = program + operand;
        continue;

      case Op.Call: {
        const levels = load<usize>(pc, 8);
        if (levels > get(Register.LevelsLeft) || top === STACK_END)
          return stop(Status.TooDeep, 0, pc - program, top, at);
        set(Register.LevelsLeft, get(Register.LevelsLeft) - levels);
        store<u32>(top, pc - program);
        top += 4;
        pc = program + operand;
        continue;
      }

      case Op.Return:
        top -= 4;
        pc = program + load<u32>(top);
        set(Register.LevelsLeft, get(Register.LevelsLeft) + load<u32>(pc, 8));
        pc += 12;
        continue;

      case Op.Mark:
        set(Register.LastMark, tape);
        store<usize>(tape, at);
        tape += 4;
        pc += 4;
        continue;

      case Op.End:
        set(Register.Cursor, at);
        set(Register.TapeEnd, tape);
        return Status.Ok;
    }

    // A scalar that has no fast path, or that its fast path declined.
    const reader = readerAt(at, end);
    readScalar(op, reader, tape);
    if (reader.status !== Status.Ok) return stop(reader.status, 0, pc - program, top, at);
    at = reader.cursor;
    tape += slotSize(op);
    pc += 4;
  }
}

/** Decodes a varint into a slot and returns its size, or zero if it is one for `Reader` to judge. */
function tryVarint<T>(signed: bool, at: usize, end: usize, slot: usize): usize {
  const word = load<u64>(at);
  const size = sizeInWord(word);
  const value = inline.always(valueInWord(word));
  store<T>(slot, <T>select<u64>(unzigzag(value), value, signed));
  return fitsWord<T>(size, value) && size <= end - at ? size : 0;
}

function readerAt(at: usize, end: usize): Reader {
  return Reader.over(at, end - at);
}

function stop(status: Status, found: usize, op: usize, top: usize, at: usize): Status {
  set(Register.Op, op);
  set(Register.StackTop, top);
  set(Register.Found, found);
  return refuse(status, Cause.Value, at);
}

export function refuse(status: Status, cause: Cause, at: usize): Status {
  set(Register.Cause, cause);
  set(Register.Cursor, at);
  return status;
}

export function outOfMemory(): Status {
  return refuse(Status.TooLarge, Cause.Memory, get(Register.Payload));
}

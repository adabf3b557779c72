// Runs a program from the tape to wire bytes. The bindings have checked every value on the tape.

import { Header, Op, Register } from "./abi";
import { copy, copyReversed, STACK_END } from "./memory";
import { writeRun, writeVarint } from "./runs";
import { slotSize, writeScalar } from "./scalars";
import { putWord } from "./words";

/** The most bytes that a tape encodes to. No slot grows more than a 16-bit one, from two to three. */
export function maxPayloadSize(tapeLength: usize): usize {
  return tapeLength + (tapeLength >> 1);
}

/**
 * Encodes one value at `start`, which must have room for `maxPayloadSize`, so no op checks bounds.
 * Returns the address after it, or zero if the value nests deeper than the stack.
 */
export function encodeValue(program: usize, tapeStart: usize, start: usize): usize {
  let pc = program + Header.Code;
  let top: usize = Register.Stack;
  let tape = tapeStart;
  let at = start;
  let count: u32 = 0;

  while (true) {
    const op = load<Op>(pc);
    const operand = load<u32>(pc, 4);

    switch (op) {
      case Op.Copy:
        v128.store(at, v128.load(tape));
        at += operand;
        tape += operand;
        pc += 8;
        continue;

      case Op.Bool:
        store<u8>(at++, load<u8>(tape++));
        pc += 4;
        continue;

      case Op.U16:
        at = inline.always(writeVarint<u16>(op, tape, at));
        tape += 2;
        pc += 4;
        continue;

      case Op.I16:
        at = inline.always(writeVarint<i16>(op, tape, at));
        tape += 2;
        pc += 4;
        continue;

      case Op.U32:
        at = inline.always(writeVarint<u32>(op, tape, at));
        tape += 4;
        pc += 4;
        continue;

      case Op.I32:
        at = inline.always(writeVarint<i32>(op, tape, at));
        tape += 4;
        pc += 4;
        continue;

      case Op.U64:
        at = writeVarint<u64>(op, tape, at);
        tape += 8;
        pc += 4;
        continue;

      case Op.I64:
        at = writeVarint<i64>(op, tape, at);
        tape += 8;
        pc += 4;
        continue;

      case Op.U128:
      case Op.I128:
      case Op.Char:
        at = writeScalar(op, tape, at);
        tape += slotSize(op);
        pc += 4;
        continue;

      case Op.Reverse:
        copyReversed(at, tape, operand);
        at += operand;
        tape += operand;
        pc += 8;
        continue;

      case Op.Safe:
        pc += 12;
        continue;

      case Op.String:
      case Op.Bytes: {
        const length = load<u32>(tape);
        at = inline.always(putLength(at, length));
        inline.always(copy(at, tape + 4, length));
        at += length;
        tape += 4 + length;
        pc += 8;
        continue;
      }

      case Op.Option: {
        const flag = load<u8>(tape++);
        store<u8>(at++, flag);
        pc = flag ? pc + 8 : program + operand;
        continue;
      }

      case Op.Variant: {
        const index = load<u32>(tape);
        at = inline.always(putLength(at, index));
        tape += 4;
        pc = program + load<u32>(pc + 4 * index, 8);
        continue;
      }

      case Op.Count:
        count = load<u32>(tape);
        at = inline.always(putLength(at, count));
        tape += 4;
        pc += 8;
        continue;

      case Op.Times:
        count = operand;
        pc += 8;
        continue;

      case Op.Run: {
        const end = tape + count * load<u32>(pc, 8);
        at = writeRun(operand, tape, end, at);
        tape = end;
        pc += 12;
        continue;
      }

      case Op.Loop:
        if (!count) {
          pc = program + operand;
          continue;
        }
        if (top === STACK_END) return 0;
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

      case Op.Call:
        if (top === STACK_END) return 0;
        store<usize>(top, pc + 12);
        top += 4;
        pc = program + operand;
        continue;

      case Op.Return:
        top -= 4;
        pc = load<usize>(top);
        continue;

      case Op.Empty:
      case Op.Mark:
        pc += 4;
        continue;

      default:
        return at;
    }
  }
}

/** Lengths and indices are nearly always one byte, so here a branch wins. */
function putLength(at: usize, length: u32): usize {
  if (length > 0x7f) return putWord(at, length);
  store<u8>(at, length);
  return at + 1;
}

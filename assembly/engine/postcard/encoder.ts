// Runs a program from the tape to wire bytes. The bindings have checked every value on the tape.

import { Slice } from "../../flavors/slice";
import { Writer } from "../../wire/writer";
import { COLUMN_GAP, Header, Op, Register } from "../abi";
import { switchTape } from "../control";
import { copy, copyReversed, get, SLACK, STACK_END, set } from "../memory";
import { putWord } from "./words";

/** The most bytes that a tape encodes to. No slot grows more than a 16-bit one, from two to three. */
export function maxPayloadSize(tapeLength: usize): usize {
  return tapeLength + (tapeLength >> 1);
}

/**
 * Encodes one value at `start`, which must have room for `maxPayloadSize`, so no op checks bounds.
 * Returns the address after it, or zero if the value nests deeper than the stack.
 */
export function encodeValue(program: usize, tape: usize, start: usize): usize {
  set(Register.Op, Header.Code);
  set(Register.StackTop, Register.Stack);
  set(Register.TapeEnd, tape);
  let at = start;
  while (true) {
    at = sprint(program, at);
    const pc = program + get(Register.Op);
    const op = load<Op>(pc);
    if (op === Op.End) return at;
    if (op === Op.Loop || op === Op.Call) return 0;
    at = step(pc, at);
  }
}

/** Writes a char, or a varint too long for a word, through `Writer`. Returns the address after it. */
function step(pc: usize, at: usize): usize {
  const slice = Slice.over(at, SLACK);
  const writer = Writer.into<Slice>(slice);
  const op = load<Op>(pc);
  const signed = load<bool>(pc, 8);
  const slot = get(Register.TapeEnd);
  const low = load<i64>(slot);
  const high = op === Op.Wide ? load<i64>(slot, 8) : signed ? low >> 63 : 0;
  if (op === Op.Char) writer.char(u32(low));
  else if (signed) writer.i128(low, high);
  else writer.u128(low, high);
  set(Register.TapeEnd, slot + load<usize>(pc, 4));
  if (op === Op.Run) set(Register.Count, get(Register.Count) - 1);
  else set(Register.Op, get(Register.Op) + 12);
  return at + slice.length;
}

/** Runs until the program ends or `step` is needed. Like the decoder's, it must call nothing. */
function sprint(program: usize, start: usize): usize {
  let pc = program + get(Register.Op);
  let top = get(Register.StackTop);
  let tape = get(Register.TapeEnd);
  let count = get(Register.Count);
  let at = start;

  while (true) {
    const operand = load<usize>(pc, 4);

    switch (load<Op>(pc)) {
      case Op.Copy:
      case Op.Option:
        v128.store(at, v128.load(tape));
        at += operand;
        tape += operand;
        if (load<usize>(pc, 8) && !load<u8>(tape - 1)) pc = program + load<usize>(pc, 8);
        else pc += 28;
        continue;

      // biome-ignore lint/suspicious/noFallthroughSwitchClause: falling through is the purpose of this op
      case Op.Fields:
        count = operand;
        pc += 8;
      case Op.Run: {
        const size = load<usize>(pc, 4);
        const signed = u64(load<u32>(pc, 8));
        const mask = u64.MAX_VALUE >> (64 - 8 * size);
        const sign = (mask ^ (mask >> 1)) & -signed;
        for (; count; count--, tape += size) {
          const slot = load<u64>(tape);
          // With `signed` at 1 this is the zigzag, and at 0 it does nothing.
          const value = ((slot << signed) ^ -u64((slot & sign) !== 0)) & mask;
          if (value >> 56) break;
          at = inline.always(putWord(at, value));
        }
        if (count) break;
        pc += 12;
        continue;
      }

      case Op.Count:
      case Op.String:
      case Op.Bytes:
      case Op.Variant:
        count = load<usize>(tape);
        tape += 4;
        // Lengths and indices are nearly always one byte, so here a branch wins.
        if (count > 0x7f) at = inline.always(putWord(at, count));
        else store<u8>(at++, count);
        if (load<Op>(pc) === Op.Variant) {
          pc = program + load<usize>(pc + 4 * count, 8);
          continue;
        }
        if (load<Op>(pc) !== Op.Count) {
          inline.always(copy(at, tape, count));
          at += count;
          tape += count;
        }
        pc += 8;
        continue;

      case Op.Times:
        count = operand;
        pc += 8;
        continue;

      case Op.Loop:
        if (!count) {
          pc = program + operand;
          continue;
        }
        if (top === STACK_END) break;
        store<usize>(top, count);
        top += 4;
        pc += 8;
        continue;

      case Op.Next: {
        const left = load<u32>(top - 4) - 1;
        store<u32>(top - 4, left);
        if (left) {
          pc = program + operand;
          continue;
        }
        top -= 4;
        pc += 8;
        continue;
      }

      case Op.Switch:
        tape = inline.always(switchTape(program, pc, tape));
        pc += 12;
        continue;

      case Op.Column:
        store<usize>(pc, tape, 12);
        tape += count * operand + COLUMN_GAP;
        pc += 20;
        continue;

      case Op.Jump:
        pc = program + operand;
        continue;

      case Op.Call:
        if (top === STACK_END) break;
        store<usize>(top, pc + 12);
        top += 4;
        pc = program + operand;
        continue;

      case Op.Return:
        top -= 4;
        pc = load<usize>(top);
        continue;

      case Op.Block:
        count *= operand;
        inline.always(copy(at, tape, count));
        at += count;
        tape += count;
        pc += 8;
        continue;

      case Op.Reverse:
        inline.always(copyReversed(at, tape, operand));
        at += operand;
        tape += operand;
        pc += 8;
        continue;

      case Op.Safe:
        pc += 12;
        continue;

      case Op.Empty:
        pc += 4;
        continue;
    }
    break;
  }

  set(Register.Op, pc - program);
  set(Register.StackTop, top);
  set(Register.TapeEnd, tape);
  set(Register.Count, count);
  return at;
}

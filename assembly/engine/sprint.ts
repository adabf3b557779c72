// The decoder's inner loop: the common case of the common ops.
//
// It calls nothing, because one call in the loop makes V8 keep the loop's variables on the stack.
// Whatever it is not sure of, it leaves untouched for `decoder.ts`, which decides every refusal.

import { Op, Register } from "./abi";
import { get, roomEnd, STACK_END, set } from "./memory";
import { poolNarrow } from "./pools";
import { greatestVarint, squeeze, stopsIn } from "./words";

/** Runs from the state in the registers until the program ends, or until it comes to an op that it leaves. */
export function sprint(program: usize, end: usize): void {
  const room = roomEnd();
  let pc = program + get(Register.Op);
  let at = get(Register.Cursor);
  let tape = get(Register.TapeEnd);
  let count = get(Register.Count);

  while (tape <= room) {
    const operand = load<usize>(pc, 4);

    switch (load<Op>(pc)) {
      case Op.Copy:
      case Op.Option: {
        const bytes = v128.load(at);
        if (at + operand > end || v128.any_true(v128.and(bytes, v128.load(pc, 12)))) break;
        v128.store(tape, bytes);
        at += operand;
        tape += operand;
        if (load<usize>(pc, 8) && !load<u8>(at - 1)) pc = program + load<usize>(pc, 8);
        else pc += 28;
        continue;
      }

      // biome-ignore lint/suspicious/noFallthroughSwitchClause: falling through is the purpose of this op
      case Op.Fields:
        count = operand;
        pc += 8;
      case Op.Run: {
        const size = load<usize>(pc, 4);
        const signed = u64(load<u32>(pc, 8));
        const greatest = greatestVarint(size);
        for (; count; count--) {
          const word = load<u64>(at);
          const stops = stopsIn(word);
          const bytes = word & (stops ^ (stops - 1));
          const next = at + usize(ctz(stops) >> 3) + 1;
          if (bytes > greatest) break;
          if (next > end) break;
          if (tape > room) break;
          const value = inline.always(squeeze(bytes));
          // With `signed` at 1 this undoes the zigzag, and at 0 it does nothing.
          store<u64>(tape, (value >> signed) ^ -(value & signed));
          at = next;
          tape += size;
        }
        if (count) break;
        pc += 12;
        continue;
      }

      case Op.Count:
        count = load<u8>(at);
        if (at === end || count > 0x7f || count > operand) break;
        store<usize>(tape, count);
        at++;
        tape += 4;
        pc += 8;
        continue;

      case Op.String: {
        const length = usize(load<u8>(at));
        if (at + length >= end || length > 0x7f || length > operand) break;
        if (!inline.always(poolNarrow(at + 1, length, tape))) break;
        at += 1 + length;
        tape += 8;
        pc += 8;
        continue;
      }

      case Op.Variant: {
        const index = usize(load<u8>(at));
        if (at === end || index > 0x7f || index >= operand) break;
        store<usize>(tape, index);
        at++;
        tape += 4;
        pc = program + load<usize>(pc + 4 * index, 8);
        continue;
      }

      case Op.Times:
        count = operand;
        pc += 8;
        continue;

      case Op.Loop: {
        const top = get(Register.StackTop);
        if (!count) {
          pc = program + operand;
          continue;
        }
        if (top === STACK_END) break;
        store<usize>(top, count);
        set(Register.StackTop, top + 4);
        pc += 8;
        continue;
      }

      case Op.Next: {
        const top = get(Register.StackTop) - 4;
        const left = load<u32>(top) - 1;
        store<u32>(top, left);
        if (left) {
          pc = program + operand;
          continue;
        }
        set(Register.StackTop, top);
        pc += 8;
        continue;
      }

      case Op.Switch:
        store<usize>(program + operand, tape);
        tape = load<usize>(program + load<usize>(pc, 8));
        pc += 12;
        continue;

      case Op.Jump:
        pc = program + operand;
        continue;

      case Op.Call: {
        const top = get(Register.StackTop);
        const levels = load<usize>(pc, 8);
        if (levels > get(Register.LevelsLeft) || top === STACK_END) break;
        set(Register.LevelsLeft, get(Register.LevelsLeft) - levels);
        store<usize>(top, pc - program);
        set(Register.StackTop, top + 4);
        pc = program + operand;
        continue;
      }

      case Op.Return: {
        const top = get(Register.StackTop) - 4;
        set(Register.StackTop, top);
        pc = program + load<usize>(top);
        set(Register.LevelsLeft, get(Register.LevelsLeft) + load<usize>(pc, 8));
        pc += 12;
        continue;
      }
    }
    break;
  }

  set(Register.Op, pc - program);
  set(Register.Cursor, at);
  set(Register.TapeEnd, tape);
  set(Register.Count, count);
}

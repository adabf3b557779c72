// The decoder's inner loop: the common case of the common ops.
//
// It calls nothing, because one call in the loop makes V8 keep the loop's variables on the stack.
// Whatever it is not sure of, it leaves untouched for `decoder.ts`, which decides every refusal.

import { MIN_LONG_RUN, Op, Register } from "../abi";
import { call, goBack, nextItem, startLoop, switchTape } from "../control";
import { get, roomEnd, set } from "../memory";
import { takeShortString } from "./kernels/strings";
import { takeVarint } from "./kernels/varints";

/** Runs from the state in the registers until the program ends, or until it comes to an op that it leaves. */
export function decodeLoop(program: usize, end: usize): void {
  const room = roomEnd();
  let pc = program + get(Register.Op);
  let at = get(Register.Cursor);
  let tape = get(Register.TapeEnd);
  let count = get(Register.Count);

  while (tape <= room) {
    let operand = load<usize>(pc, 4);

    switch (load<Op>(pc)) {
      // biome-ignore lint/suspicious/noFallthroughSwitchClause: it saves a column of floats or bytes its dispatch
      case Op.Switch:
        tape = inline.always(switchTape(program, pc, tape));
        pc += 12;
        if (load<Op>(pc) > Op.Option || tape > room) continue;
        operand = load<usize>(pc, 4);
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
        const signed = load<u32>(pc, 8);
        if (count >= usize(MIN_LONG_RUN) && size <= 4) break;
        for (; count && tape <= room; count--) {
          const next = inline.always(takeVarint(at, tape, size, signed));
          // Zero wraps around, so one comparison finds a refusal too.
          if (next - 1 >= end) break;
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
        const next = inline.always(takeShortString(at, tape, end, operand));
        if (!next) break;
        at = next;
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

      case Op.Loop:
      case Op.Call: {
        const next =
          load<Op>(pc) === Op.Loop ? inline.always(startLoop(program, pc, count)) : inline.always(call(program, pc));
        if (!next) break;
        pc = next;
        continue;
      }

      case Op.Next:
        pc = inline.always(nextItem(program, pc));
        continue;

      case Op.Jump:
        pc = program + operand;
        continue;

      case Op.Return:
        pc = inline.always(goBack(program));
        continue;
    }
    break;
  }

  set(Register.Op, pc - program);
  set(Register.Cursor, at);
  set(Register.TapeEnd, tape);
  set(Register.Count, count);
}

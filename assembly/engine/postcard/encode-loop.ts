// The encoder's inner loop. Like the decoder's, it calls nothing, and leaves what is rare to `encoder.ts`.

import { COLUMN_GAP, MIN_LONG_RUN, Op, Register } from "../abi";
import { switchTape } from "../control";
import { copy, get, STACK_END, set } from "../memory";
import { putShortString } from "./kernels/strings";
import { putIndex, putVarint } from "./kernels/varints";

/** Runs from the state in the registers until the program ends, or until it comes to an op that it leaves. */
export function encodeLoop(program: usize, start: usize): usize {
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
        const signed = load<u32>(pc, 8);
        if (count >= usize(MIN_LONG_RUN) && size <= 4) break;
        for (; count; count--, tape += size) {
          const next = inline.always(putVarint(at, tape, size, signed));
          if (!next) break;
          at = next;
        }
        if (count) break;
        pc += 12;
        continue;
      }

      case Op.Count:
      case Op.Variant:
        count = load<usize>(tape);
        tape += 4;
        at = inline.always(putIndex(at, count));
        pc = load<Op>(pc) === Op.Count ? pc + 8 : program + load<usize>(pc + 4 * count, 8);
        continue;

      // Bytes lie on the tape as a string that is not joined does.
      case Op.String:
      case Op.Bytes: {
        const next = inline.always(putShortString(at, tape, operand));
        if (!next) break;
        at = next;
        tape = get(Register.TapeEnd);
        pc += 8;
        continue;
      }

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
      case Op.Fill:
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

import { Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Plan } from "../engine/plan.js";

/** Takes all of a message so far, and says whether its value has ended or gone wrong. */
export type Scanner = (bytes: Uint8Array) => boolean;

/**
 * Follows one message that has no frame, as its bytes come, to tell when it is worth decoding.
 * Trying the whole message after each chunk would take quadratic time; this reads each byte once.
 */
export function scanner(plan: Plan): Scanner {
  /** The engine's registers and stack, where it ran out of input. */
  let state: Uint8Array | undefined;
  /** Where the item that was cut short starts. */
  let offset = 0;
  /** The length that the message must reach before that item can be whole. */
  let wanted = 0;
  let finished = false;

  return (bytes) => {
    if (finished || bytes.length < wanted) return finished;
    return plan.engines.borrow((engine) => {
      const program = engine.load(plan.traced);
      if (state) engine.reader.memory.set(state);
      const status = engine.wasm.scan(program, engine.free, engine.put(bytes.subarray(offset)), Number(!!state));
      finished = status !== Status.UnexpectedEnd;
      state = engine.reader.memory.slice(0, engine.register(Register.StackTop));
      offset += engine.register(Register.Cursor) - engine.free;
      wanted = offset + (engine.register(Register.Found) >>> 0);
      return finished;
    });
  };
}

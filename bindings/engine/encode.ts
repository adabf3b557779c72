import { Status } from "../../assembly/wire/status.js";
import { copy, isUint8Array } from "../bytes.js";
import { PostcardError } from "../errors.js";
import { exceeded, OUT_OF_STACK, outOfMemory } from "../limits.js";
import { faultOf } from "../tape/fault.js";
import { plural, showValue } from "../wording.js";
import type { Engine } from "./engine.js";
import type { Plan } from "./plan.js";

export function encode(plan: Plan, value: unknown): Uint8Array<ArrayBuffer> {
  const engine = plan.engines.acquire();
  try {
    return engine.message(run(plan, engine, value)).slice();
  } finally {
    plan.engines.release(engine);
  }
}

export function encodeInto(plan: Plan, value: unknown, target: Uint8Array): number {
  if (!isUint8Array(target)) {
    throw new PostcardError("BadValue", `expected the target to be a Uint8Array, found ${showValue(target)}`);
  }
  const engine = plan.engines.acquire();
  try {
    const size = run(plan, engine, value);
    // An index is quicker to check than `length` is to read.
    if (size && target[size - 1] === undefined) {
      const reason = `expected room for ${plural(size, "byte")}, found ${target.length}`;
      throw new PostcardError("BufferFull", reason, { needed: size });
    }
    copy(engine.message(size), size, target, 0);
    return size;
  } finally {
    plan.engines.release(engine);
  }
}

export function measure(plan: Plan, value: unknown): number {
  return plan.engines.borrow((engine) => run(plan, engine, value));
}

/** Leaves the message in the engine, and returns its size. */
function run(plan: Plan, engine: Engine, value: unknown): number {
  const program = engine.load(plan.program);
  const { writer, free } = engine;
  let end: number;
  try {
    end = plan.flatten(writer, writer.open(free, plan.settings), value);
  } catch (thrown) {
    throw faultOf(thrown).toError();
  }
  const size = engine.wasm.encode(program, free, end);
  if (size < 0) throw size === -Status.TooDeep ? new PostcardError("TooDeep", OUT_OF_STACK) : outOfMemory();
  if (size > plan.settings.maxBytes) throw new PostcardError("TooLarge", exceeded(plan.settings, "maxBytes"));
  return size;
}

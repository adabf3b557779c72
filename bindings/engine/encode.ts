import { Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { isUint8Array } from "../bytes.js";
import { PostcardError } from "../errors.js";
import { OUT_OF_MEMORY, tooManyBytes } from "../limits.js";
import { faultOf } from "../tape/fault.js";
import { plural, showValue } from "../wording.js";
import type { Engine } from "./engine.js";
import type { Plan } from "./plan.js";

/** Up to this size, a loop beats making the view that `set` needs. */
const SHORT_MESSAGE = 40;

export function encode(plan: Plan, value: unknown): Uint8Array<ArrayBuffer> {
  const engine = plan.engines.acquire();
  try {
    const size = run(plan, engine, value, 0);
    const bytes = new Uint8Array(size);
    copyOut(engine, size, bytes);
    return bytes;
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
    const size = run(plan, engine, value, 0);
    if (size > target.length) {
      const reason = `expected room for ${plural(size, "byte")}, found ${target.length}`;
      throw new PostcardError("BufferFull", reason, { needed: size });
    }
    copyOut(engine, size, target);
    return size;
  } finally {
    plan.engines.release(engine);
  }
}

export function measure(plan: Plan, value: unknown): number {
  const engine = plan.engines.acquire();
  try {
    return run(plan, engine, value, 1);
  } finally {
    plan.engines.release(engine);
  }
}

/** Leaves the message at `Register.Payload`, and returns its size. */
function run(plan: Plan, engine: Engine, value: unknown, sizeOnly: 0 | 1): number {
  const program = engine.load(plan.program);
  const { writer, free } = engine;
  let end: number;
  try {
    end = plan.flatten(writer, writer.open(free, plan.settings), value);
  } catch (thrown) {
    throw faultOf(thrown).toError();
  }
  const size = engine.wasm.encode(program, free, end, sizeOnly);
  engine.refresh();
  if (size < 0 || size > plan.settings.maxBytes) throw refusal(plan, size);
  return size;
}

function refusal(plan: Plan, outcome: number): PostcardError {
  if (outcome === -Status.TooDeep)
    return new PostcardError("TooDeep", "the value nests deeper than the engine's stack");
  return new PostcardError("TooLarge", outcome < 0 ? OUT_OF_MEMORY : tooManyBytes(plan.settings));
}

function copyOut(engine: Engine, size: number, target: Uint8Array): void {
  const { memory } = engine.reader;
  const start = engine.register(Register.Payload);
  if (size > SHORT_MESSAGE) target.set(memory.subarray(start, start + size));
  else for (let index = 0; index < size; index++) target[index] = memory[start + index];
}

import { Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { copy, isUint8Array } from "../bytes.js";
import { PostcardError } from "../errors.js";
import { exceeded, OUT_OF_STACK, outOfMemory } from "../limits.js";
import { Fault, faultOf, TextFault } from "../tape/fault.js";
import { plural, showValue } from "../wording.js";
import type { Engine } from "./engine.js";
import type { Plan } from "./plan.js";

export function encode(plan: Plan, value: unknown): Uint8Array<ArrayBuffer> {
  return new Uint8Array(messageOf(plan, value, false));
}

/**
 * A view of the message in an engine's memory, which holds until the next call of any codec.
 * `joinsText` is as in `TapeWriter.open`.
 */
export function messageOf(plan: Plan, value: unknown, joinsText: boolean): Uint8Array {
  const engine = plan.engines.acquire();
  try {
    const program = engine.load(plan.program);
    const { writer, free } = engine;
    let end: number;
    try {
      end = plan.flatten(writer, writer.open(free, plan.settings, joinsText), value);
      writer.close();
    } catch (thrown) {
      throw firstError(plan, value, faultOf(thrown), writer.hasJoined);
    }
    return send(plan, engine, program, free, end, value);
  } finally {
    plan.engines.release(engine);
  }
}

/** Encodes the tape of a value, and returns a view of the message. */
export function send(
  plan: Plan,
  engine: Engine,
  program: number,
  tape: number,
  end: number,
  value: unknown,
): Uint8Array {
  const wasm = engine.exportsFor(plan.fastPath.prepare(end - tape).module);
  const size = wasm.encode(program, tape, end);
  if (size === -Status.BadValue) {
    throw firstError(
      plan,
      value,
      new Fault(Status.BadValue, "expected Unicode text within its bound, found other text"),
      true,
    );
  }
  if (size === -Status.TooLong) {
    const found = `${plural(engine.register(Register.Found), "byte")}; use a wider prefix on both sides`;
    throw new PostcardError(
      "TooLarge",
      `expected a length that fits the prefix ${plan.settings.prefix}, found ${found}`,
    );
  }
  if (size === -Status.TooDeep) throw new PostcardError("TooDeep", OUT_OF_STACK);
  if (size < 0) throw plan.wire.encodingError?.(-size) ?? outOfMemory();
  if (size > plan.settings.maxBytes) throw new PostcardError("TooLarge", exceeded(plan.settings, "maxBytes"));
  plan.fastPath.count(1, size);
  return engine.message(size);
}

/**
 * Joined strings are checked last, and by the engine, which knows no path. So after a fault the value is
 * read again with each string checked in its turn. That only serves to find a bad string: a value that
 * has changed since is refused with its first fault.
 */
export function firstError(plan: Plan, value: unknown, fault: Fault, hasJoined: boolean): PostcardError {
  if (!hasJoined || fault.origin) return fault.toError();
  return plan.engines.borrow(({ writer, free }) => {
    try {
      plan.flatten(writer, writer.open(free, plan.settings, false), value);
      return fault.toError();
    } catch (thrown) {
      return (thrown instanceof TextFault ? thrown : fault).toError();
    }
  });
}

export function checkTarget(target: Uint8Array): void {
  if (isUint8Array(target)) return;
  throw new PostcardError("BadValue", `expected the target to be a Uint8Array, found ${showValue(target)}`);
}

/** Copies a message to the start of `target`, and returns its size. */
export function deliver(message: Uint8Array, target: Uint8Array): number {
  const size = message.length;
  // An index is quicker to check than `length` is to read.
  if (size && target[size - 1] === undefined) {
    const reason = `expected room for ${plural(size, "byte")}, found ${target.length}`;
    throw new PostcardError("BufferFull", reason, { needed: size });
  }
  copy(message, size, target, 0);
  return size;
}

import { Context, Entry, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { PostcardError } from "../errors.js";
import { OUT_OF_MEMORY } from "../limits.js";
import type { TapeReader } from "../tape/reader.js";
import type { Engine } from "./engine.js";
import { explainRefusal, explainThrow, type Failure } from "./explain.js";
import type { Plan } from "./plan.js";

/** `take` copies in this much of its input first, and eight times as much whenever the message is longer. */
const FIRST_WINDOW = 512;

/** Many messages go to the engine in runs of this many bytes, so that its memory need not hold them all. */
const BATCH = 2 << 20;

export function decode(plan: Plan, bytes: Uint8Array): unknown {
  const engine = plan.engines.acquire();
  try {
    const input = front(bytes, plan.settings.maxBytes + 1);
    return finish(plan, engine, input, Context.Alone, run(plan, engine, input, Context.Alone));
  } finally {
    plan.engines.release(engine);
  }
}

/** Its cost depends on the message and not on what follows, so a loop of these is linear. */
export function take(plan: Plan, bytes: Uint8Array): { value: unknown; rest: Uint8Array } {
  const { cobs, maxBytes } = plan.settings;
  const engine = plan.engines.acquire();
  try {
    const whole = front(bytes, maxBytes + 1);
    let input = front(whole, cobs ? whole.indexOf(0) + 1 || whole.length : FIRST_WINDOW);
    let status = run(plan, engine, input, Context.Front);
    while (status === Status.UnexpectedEnd && !cobs && input.length < whole.length) {
      input = front(whole, 8 * input.length);
      status = run(plan, engine, input, Context.Front);
    }
    const size = engine.register(Register.Next) - engine.free;
    const value = finish(plan, engine, input, Context.Front, status);
    return { value, rest: new Uint8Array(bytes.buffer, bytes.byteOffset + size, bytes.length - size) };
  } finally {
    plan.engines.release(engine);
  }
}

export interface Sink {
  value(value: unknown): void;
  /** `start` is where the message starts in the input. The failure's offset counts from there. */
  failure(failure: Failure, start: number): void;
}

/**
 * Decodes messages that lie back to back, and returns the number of bytes used. Unless the input is
 * the `last`, an unfinished message at its end is left. A bad message without a frame uses all the
 * input, and so does a frame that is too large and has no end.
 */
export function decodeMany(plan: Plan, bytes: Uint8Array, last: boolean, sink: Sink): number {
  let used = 0;
  for (let size = BATCH; used < bytes.length; ) {
    const input = bytes.subarray(used, used + size);
    const isAll = used + input.length === bytes.length;
    const { taken, failedAtEnd } = decodeBatch(plan, input, last && isAll, used, sink);
    used += taken;
    if (isAll) break;
    // A failure that ran to the end of this batch has its tail in the next.
    if (failedAtEnd && (!plan.settings.cobs || bytes[used - 1] !== 0)) {
      used = (plan.settings.cobs && bytes.indexOf(0, used) + 1) || bytes.length;
    }
    size = taken ? BATCH : 4 * size;
  }
  return used;
}

/** One call of the engine. `offset` is where `input` starts in what the sink knows. */
function decodeBatch(
  plan: Plan,
  input: Uint8Array,
  last: boolean,
  offset: number,
  sink: Sink,
): { taken: number; failedAtEnd: boolean } {
  const engine = plan.engines.acquire();
  try {
    const program = engine.load(plan.program);
    const base = engine.put(input);
    const count = engine.wasm.decodeMany(program, base, base + input.length, Number(last));
    engine.refresh();
    if (count < 0) throw new PostcardError("TooLarge", OUT_OF_MEMORY, { offset });

    const tape = engine.tape();
    const { view } = tape;
    let failedAtEnd = false;
    for (let left = count, entry = tape.at; left; left--, entry = view.getInt32(entry + Entry.Next, true)) {
      const status: Status = view.getInt32(entry + Entry.Status, true);
      tape.at = entry + Entry.Size;
      const value = status === Status.Ok ? attempt(plan, tape) : undefined;
      if (status === Status.Ok && !(value instanceof Thrown)) {
        sink.value(value);
        continue;
      }
      const start = view.getInt32(entry + Entry.Start, true) - base;
      const end = view.getInt32(entry + Entry.End, true) - base;
      const message = input.subarray(start, end);
      failedAtEnd = end === input.length && status !== Status.Ok;
      sink.failure(
        value instanceof Thrown
          ? explainThrow(plan, message, Context.Stream, value.thrown, tape.transforms)
          : explainRefusal(plan, message, Context.Stream, status),
        offset + start,
      );
    }
    return { taken: engine.register(Register.Next) - base, failedAtEnd };
  } finally {
    plan.engines.release(engine);
  }
}

/** What a materializer threw, in place of its value. */
class Thrown {
  constructor(readonly thrown: unknown) {}
}

function attempt(plan: Plan, tape: TapeReader): unknown {
  tape.transforms = 0;
  try {
    return plan.materialize(tape);
  } catch (thrown) {
    return new Thrown(thrown);
  }
}

function run(plan: Plan, engine: Engine, input: Uint8Array, context: Context): Status {
  const program = engine.load(plan.program);
  const start = engine.put(input);
  const status = engine.wasm.decode(program, start, start + input.length, context);
  engine.refresh();
  return status;
}

function finish(plan: Plan, engine: Engine, input: Uint8Array, context: Context, status: Status): unknown {
  if (status !== Status.Ok) throw errorOf(explainRefusal(plan, input, context, status), 0);
  const tape = engine.tape();
  tape.transforms = 0;
  try {
    return plan.materialize(tape);
  } catch (thrown) {
    throw errorOf(explainThrow(plan, input, context, thrown, tape.transforms), 0);
  }
}

/** The error of a message that starts at `start`. */
export function errorOf({ fault, path, offset }: Failure, start: number): PostcardError {
  return fault.toError({ path, offset: start + offset });
}

function front(bytes: Uint8Array, length: number): Uint8Array {
  return bytes.length > length ? new Uint8Array(bytes.buffer, bytes.byteOffset, length) : bytes;
}

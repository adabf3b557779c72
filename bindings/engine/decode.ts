import { Context, Entry, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { badSchema } from "../errors.js";
import { outOfMemory } from "../limits.js";
import { isFramed, type Settings } from "../options.js";
import type { Engine } from "./engine.js";
import { explain, type Failure, type Thrown, thrownBy } from "./explain.js";
import type { Plan } from "./plan.js";

/** `take` copies in this much of its input first, and eight times as much whenever the message is longer. */
const FIRST_WINDOW = 512;

/** Many messages go to the engine in runs of this many bytes, so that its memory need not hold them all. */
const BATCH = 2 << 20;

export function decode(plan: Plan, bytes: Uint8Array): unknown {
  const engine = plan.engines.acquire();
  try {
    const input = front(bytes, plan.settings.maxBytes + 1);
    const { length } = input;
    const status = engine.decode(plan.program, input, Context.Alone, plan.fastPath.prepare(length).module);
    plan.fastPath.count(1, length);
    return finish(plan, engine, input, Context.Alone, status);
  } finally {
    plan.engines.release(engine);
  }
}

interface Taken {
  value: unknown;
  rest: Uint8Array;
}

/** Its cost depends on the message and not on what follows, so a loop of these is linear. */
export function take(plan: Plan, bytes: Uint8Array): Taken {
  return plan.engines.borrow((engine) => {
    for (let input = firstWindow(plan, bytes); ; ) {
      const status = engine.decode(plan.program, input, Context.Front, plan.fastPath.prepare(input.length).module);
      const size = engine.register(Register.Next) - engine.free;
      if (status === Status.UnexpectedEnd && size === input.length && !plan.settings.cobs && input !== bytes) {
        input = front(bytes, Math.min(8 * input.length, plan.settings.maxBytes + 1));
        continue;
      }
      plan.fastPath.count(1, size);
      return { value: finish(plan, engine, input, Context.Front, status), rest: restOf(bytes, size) };
    }
  });
}

/** The part of its input that `take` tries first. One byte past `maxBytes` is enough to tell that a message is too large. */
export function firstWindow({ settings, shape }: Plan, bytes: Uint8Array): Uint8Array {
  const { cobs, prefix, maxBytes } = settings;
  checkFillable(settings);
  const window = cobs ? bytes.indexOf(0) >>> 0 : shape.hasRest && !prefix ? Infinity : FIRST_WINDOW;
  return front(bytes, Math.min(window, maxBytes) + 1);
}

export function restOf(bytes: Uint8Array, size: number): Uint8Array {
  const { length } = bytes;
  return length ? new Uint8Array(bytes.buffer, bytes.byteOffset + size, length - size) : new Uint8Array(0);
}

interface Sink {
  value(value: unknown): void;
  /** The message lies from `start` to `end` in the input. `end` may be past the input's own. */
  failure(failure: Failure, start: number, end: number): void;
}

interface Progress {
  /** Past the input, if the last message is bad and has not all come. `Infinity` if its end is not known. */
  used: number;
  /** With a prefix, what an unfinished frame still lacks. Zero until its length has come. */
  missing: number;
  /** For the messages that come next. */
  plan: Plan;
}

/** Throws unless the plan's messages can lie back to back. */
export function checkManyFit({ shape, settings }: Plan): void {
  checkFillable(settings);
  if (shape.hasRest && !isFramed(settings)) {
    throw badSchema("expected frames to tell where p.rest ends, found none: set cobs or prefix, or use decode");
  }
}

function checkFillable(settings: Settings): void {
  if (settings.fillDefaults && !isFramed(settings)) {
    throw badSchema(
      "expected frames to tell fillDefaults where a message ends, found none: set cobs or prefix, or use decode",
    );
  }
}

/** Decodes messages that lie back to back. Unless the input is the `last`, an unfinished message at its end is left. */
export function decodeMany(first: Plan, bytes: Uint8Array, last: boolean, sink: Sink): Progress {
  let plan = first;
  checkManyFit(plan);
  const { cobs, prefix } = plan.settings;
  let missing = 0;
  let used = 0;
  for (let size = BATCH, isAll = false; !isAll && used < bytes.length; ) {
    const start = used;
    const input = bytes.subarray(start, start + size);
    isAll = start + size >= bytes.length;

    plan.engines.borrow((engine) => {
      const count = engine.decodeMany(plan.program, input, last && isAll, plan.fastPath.prepare(input.length).module);
      if (count < 0) throw outOfMemory({ offset: start });
      const planAt = replayer(plan, input);
      plan = plan.wire.nextPlan?.(plan, engine) ?? plan;
      const tape = engine.reader.open();
      const { view } = tape;
      const offsetAt = (address: number): number => start + view.getInt32(address, true) - engine.free;
      used = offsetAt(Register.Next);
      missing = view.getFloat64(Register.Missing, true);
      plan.fastPath.count(count, used - start);

      for (let left = count, entry = tape.at; left; left--, entry = view.getInt32(entry + Entry.Next, true)) {
        const status: Status = view.getInt32(entry + Entry.Status, true);
        let thrown: Thrown | undefined;
        if (status === Status.Ok) {
          tape.at = entry + Entry.Size;
          tape.transforms = 0;
          try {
            sink.value(plan.materialize(tape));
            continue;
          } catch (cause) {
            thrown = thrownBy(tape, cause);
          }
        }
        const [from, to] = [offsetAt(entry + Entry.Start), offsetAt(entry + Entry.End)];
        // The rest of a bad message may lie past this batch.
        const isLast = !thrown && to === start + input.length;
        if (isLast) used = prefix ? to + missing : (cobs && bytes.indexOf(0, to - 1) + 1) || Infinity;
        sink.failure(
          explain(planAt(from - start), bytes.subarray(from, to), Context.Stream, thrown),
          from,
          isLast ? used : to,
        );
      }
    });
    size = used > start ? BATCH : 4 * size;
  }
  return { used, missing, plan };
}

/**
 * A message may refer to earlier ones, so decoding it again alone takes a plan that knows them. The function that this
 * returns gives that plan for the message at an offset in `bytes`. Its offsets must rise from call to call.
 */
export function replayer(first: Plan, bytes: Uint8Array): (offset: number) => Plan {
  const { nextPlan } = first.wire;
  let [plan, from] = [first, 0];
  return (offset) => {
    if (!nextPlan) return plan;
    return plan.engines.borrow((engine) => {
      if (engine.decodeMany(plan.program, bytes.subarray(from, offset), true) < 0) throw outOfMemory();
      [plan, from] = [nextPlan(plan, engine), offset];
      return plan;
    });
  };
}

function finish(plan: Plan, engine: Engine, input: Uint8Array, context: Context, status: Status): unknown {
  let thrown: Thrown | undefined;
  if (status === Status.Ok) {
    const tape = engine.reader.open();
    try {
      return plan.materialize(tape);
    } catch (cause) {
      thrown = thrownBy(tape, cause);
    }
  }
  throw errorFor(plan, input, context, thrown);
}

/** For a message that the engine refused, or else for one whose materializer threw. */
export function errorFor(plan: Plan, input: Uint8Array, context: Context, thrown?: Thrown): Error {
  const { fault, offset } = explain(plan, input, context, thrown);
  return fault.toError(offset);
}

function front(bytes: Uint8Array, length: number): Uint8Array {
  return bytes.length > length ? new Uint8Array(bytes.buffer, bytes.byteOffset, length) : bytes;
}

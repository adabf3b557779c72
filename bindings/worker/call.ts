// The caller's side of one call: cuts the input into jobs, and turns their tapes into values.

import { Entry, Register } from "../../assembly/engine/abi.js";
import { type Failure, faultFor, type Thrown, thrownBy } from "../engine/explain.js";
import { realUse } from "../engine/fast-path.js";
import type { Plan } from "../engine/plan.js";
import { outOfMemory } from "../limits.js";
import { within } from "../tape/fault.js";
import { TapeReader } from "../tape/reader.js";
import { pacer } from "./pace.js";
import type { Extent, Outcome } from "./protocol.js";
import type { Scheduler } from "./scheduler.js";
import { build, copyInSteps, type Steps } from "./slices.js";

/** Frames go to workers in pieces of about this size, so that building starts while the rest is decoded. */
const PIECE = 1 << 20;
const MESSAGES_IN_A_STEP = 128;
const SMALL_MESSAGE = 1024;

export interface Call {
  plan: Plan;
  bytes: Uint8Array;
  isMany: boolean;
  /** Whether `bytes` is all of a buffer that is ours to give away. */
  isOwned: boolean;
  signal: AbortSignal;
}

export async function perform(
  scheduler: Scheduler,
  { plan, bytes, isMany, isOwned, signal }: Call,
): Promise<unknown[]> {
  const paced = pacer(signal);
  const template = {
    stamp: plan.engines.stamp,
    module: plan.engines.module(),
    bytecode: plan.program.image,
    maxBytes: plan.settings.maxBytes,
    isMany,
  };
  const cuts = isMany && plan.settings.cobs ? cutsOf(bytes) : [0, bytes.length];
  const running: Promise<Outcome>[] = [];
  const values: unknown[] = [];

  async function send(index: number): Promise<void> {
    const isWhole = isOwned && cuts.length === 2;
    const input = isWhole
      ? (bytes.buffer as ArrayBuffer)
      : await paced(copyInSteps(cuts[index + 1] ? bytes.subarray(cuts[index], cuts[index + 1]) : new Uint8Array(0)));
    // A worker links the module anew for each job, which only a large input repays.
    const emitted = input.byteLength >= realUse.bytes ? plan.fastPath.prepare(input.byteLength).module : undefined;
    const outcome = scheduler.run({ ...template, input, emitted }, signal);
    // If an earlier piece fails, nothing waits for this one.
    outcome.catch(() => undefined);
    running.push(outcome);
  }

  /** For a message that the engine refused, or else for one whose materializer threw. */
  async function explain(input: ArrayBuffer, message: Extent, thrown?: Thrown): Promise<Failure> {
    if (thrown && !thrown.spot) return { fault: thrown.fault, offset: 0 };
    const inquiry = { ...message, outline: outlineOf(plan.shape), spot: thrown?.spot };
    const job = { ...template, bytecode: plan.traced.image, input, inquiry };
    const { finding, memory } = await scheduler.run(job, signal);
    if (!finding || !memory) throw outOfMemory();
    const fault = thrown ? within(thrown.fault, finding.path) : faultFor(plan, finding, new TapeReader(memory));
    return { fault, offset: finding.offset };
  }

  for (let index = 0, sent = 0; index < cuts.length - 1; index++) {
    // A few pieces ahead, so that workers stay busy but tapes do not pile up.
    for (; sent < cuts.length - 1 && sent <= index + 2 * scheduler.size; sent++) await send(sent);
    const { input, memory, base, count, refused, isOutOfMemory } = await (running.shift() as Promise<Outcome>);
    if (isOutOfMemory) throw outOfMemory({ offset: cuts[index] });
    const message = { start: 0, end: input.byteLength };
    let thrown: Thrown | undefined;
    if (memory) {
      const tape = new TapeReader(memory).open();
      try {
        await paced(isMany ? buildMany(plan, tape, count, base, message, values) : buildOne(plan, tape, values));
      } catch (cause) {
        signal.throwIfAborted();
        thrown = thrownBy(tape, cause);
      }
      scheduler.recycle(memory);
    }
    const bad = thrown ? message : refused;
    if (!bad) continue;
    const { fault, offset } = await explain(input, bad, thrown);
    throw fault.toError(cuts[index] + bad.start + offset);
  }
  return values;
}

function* buildOne(plan: Plan, tape: TapeReader, values: unknown[]): Steps<void> {
  values.push(yield* buildLarge(plan, tape, tape.register(Register.TapeEnd)));
}

function buildLarge(plan: Plan, tape: TapeReader, end: number): Steps<unknown> {
  return plan.inSteps?.(tape) ?? build(plan.shape, tape, end - tape.at);
}

/** `message` follows the one that is being built, for the sake of an error. */
function* buildMany(
  plan: Plan,
  tape: TapeReader,
  count: number,
  base: number,
  message: Extent,
  values: unknown[],
): Steps<void> {
  const { view } = tape;
  for (let index = 1, entry = tape.at; index <= count; index++) {
    const next = view.getInt32(entry + Entry.Next, true);
    message.start = view.getInt32(entry + Entry.Start, true) - base;
    message.end = view.getInt32(entry + Entry.End, true) - base;
    tape.at = entry + Entry.Size;
    tape.transforms = 0;
    const isSmall = next - entry <= SMALL_MESSAGE;
    values.push(isSmall ? plan.materialize(tape) : yield* buildLarge(plan, tape, next));
    if (!isSmall || index % MESSAGES_IN_A_STEP === 0) yield;
    entry = next;
  }
}

/** Offsets from the start to the end, each just after a frame's terminator. */
function cutsOf(bytes: Uint8Array): number[] {
  const cuts = [0];
  for (let at = 0; at < bytes.length || cuts.length < 2; cuts.push(at)) {
    at = (at + PIECE < bytes.length && bytes.indexOf(0, at + PIECE) + 1) || bytes.length;
  }
  return cuts;
}

const outlines = /* @__PURE__ */ new WeakMap<object, object>();

/** A copy of a shape that can be posted, since it has no functions. */
function outlineOf<T>(part: T): T {
  if (typeof part !== "object" || !part) return part;
  if (!outlines.has(part)) {
    const copy: Record<string, unknown> = Array.isArray(part) ? ([] as never) : {};
    outlines.set(part, copy);
    for (const [key, value] of Object.entries(part)) {
      if (typeof value !== "function") copy[key] = outlineOf(value);
    }
  }
  return outlines.get(part) as T;
}

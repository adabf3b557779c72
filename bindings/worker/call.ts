// The caller's side of one call: cuts the input into jobs, and turns their tapes into values.

import { Entry, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Plan } from "../engine/plan.js";
import { codeOf, PostcardError } from "../errors.js";
import type { Shape } from "../schema/shape.js";
import { faultOf, within } from "../tape/fault.js";
import { TapeReader } from "../tape/reader.js";
import { pacer } from "./pace.js";
import type { Job, Outcome } from "./protocol.js";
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
    module: plan.engines.module(),
    bytecode: plan.program.image,
    outline: outlineOf(plan.shape),
    options: plan.settings,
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
    const outcome = scheduler.run({ ...template, input }, signal);
    // If an earlier piece fails, nothing waits for this one.
    outcome.catch(() => undefined);
    running.push(outcome);
  }

  for (let index = 0, sent = 0; index < cuts.length - 1; index++) {
    // A few pieces ahead, so that workers stay busy but tapes do not pile up.
    for (; sent < cuts.length - 1 && sent <= index + 2 * scheduler.size; sent++) await send(sent);
    const { input, memory, base, count, refusal } = await (running.shift() as Promise<Outcome>);
    const message = { start: 0, end: input.byteLength };
    const tape = memory && new TapeReader(memory).open();
    try {
      if (tape)
        await paced(isMany ? buildMany(plan, tape, count, base, message, values) : buildOne(plan.shape, tape, values));
    } catch (thrown) {
      signal.throwIfAborted();
      const fault = faultOf(thrown, Status.TooLarge, "the host threw");
      const job: Job = { ...template, input, locate: { ...message, count: tape?.transforms ?? 0 } };
      const place = fault.status === Status.BadValue ? (await scheduler.run(job, signal)).refusal : undefined;
      throw within(fault, place?.path ?? []).toError(cuts[index] + (place?.offset ?? message.start));
    }
    if (refusal)
      throw new PostcardError(codeOf(refusal.status), refusal.reason, {
        path: refusal.path,
        offset: cuts[index] + refusal.offset,
      });
  }
  return values;
}

function* buildOne(shape: Shape, tape: TapeReader, values: unknown[]): Steps<void> {
  values.push(yield* build(shape, tape, tape.view.getInt32(Register.TapeEnd, true) - tape.at));
}

/** `message` follows the one that is being built, for the sake of an error. */
function* buildMany(
  plan: Plan,
  tape: TapeReader,
  count: number,
  base: number,
  message: { start: number; end: number },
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
    values.push(isSmall ? plan.materialize(tape) : yield* build(plan.shape, tape, next - tape.at));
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
      if (typeof value !== "function" && !(value && value === (part as Partial<Shape>).extra))
        copy[key] = outlineOf(value);
    }
  }
  return outlines.get(part) as T;
}

// The caller's side of one call: cuts the input into jobs, and turns their tapes into values.

import { Context, Entry, Register } from "../../assembly/engine/abi.js";
import { unlessAborted } from "../abort.js";
import { replayer } from "../engine/decode.js";
import { explain, type Failure, faultFor, type Thrown, thrownBy } from "../engine/explain.js";
import { realUse } from "../engine/fast-path.js";
import type { Plan } from "../engine/plan.js";
import { outOfMemory } from "../limits.js";
import { isFramed } from "../options.js";
import { excerptOf, type OnError } from "../stream/received.js";
import { within } from "../tape/fault.js";
import { TapeReader } from "../tape/reader.js";
import { outlineOf } from "./outline.js";
import { pacer } from "./pace.js";
import type { Extent, Outcome } from "./protocol.js";
import type { Scheduler } from "./scheduler.js";
import { buildInSteps, copyInSteps, type Steps } from "./steps.js";

/** Frames go to workers in pieces of about this size, so that building starts while the rest is decoded. */
const PIECE = 1 << 20;
const MESSAGES_IN_A_STEP = 128;
const SMALL_MESSAGE = 1024;

/** A bad message up to this size is explained here, which takes less time than asking a worker. */
const MAX_EXPLAINED_HERE = 4096;

export interface Call {
  plan: Plan;
  bytes: Uint8Array;
  isMany: boolean;
  /** Whether `bytes` is all of a buffer that is ours to give away. */
  isOwned: boolean;
  onError: OnError | undefined;
  signal: AbortSignal;
}

/** How far building has come in a job's tape. The extent is that of the message being built, for the sake of an error. */
interface Place extends Extent {
  /** The address of the next message's `Entry`. */
  entry: number;
  left: number;
}

export async function perform(
  scheduler: Scheduler,
  { plan, bytes, isMany, isOwned, onError, signal }: Call,
): Promise<unknown[]> {
  const paced = pacer(signal);
  const template = {
    stamp: plan.engines.stamp,
    module: plan.engines.module(),
    bytecode: plan.program.image,
    maxBytes: plan.settings.maxBytes,
    isMany,
  };
  const cuts = isMany && plan.settings.cobs && !plan.wire.nextPlan ? cutsOf(bytes) : [0, bytes.length];
  const running: Promise<Outcome>[] = [];
  const values: unknown[] = [];
  let planAt: ((offset: number) => Plan) | undefined;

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

  /** Explains a message that the engine refused, or whose materializer threw. The input comes back in `piece`. */
  async function failureOf(piece: Outcome, { start, end }: Extent, thrown?: Thrown): Promise<Failure> {
    // A copy, since the input is given away again for each inquiry.
    if (plan.wire.nextPlan) planAt ??= replayer(plan, new Uint8Array(piece.input.slice(0)));
    const known = planAt?.(start) ?? plan;
    if (end - start <= MAX_EXPLAINED_HERE || (thrown && !thrown.spot)) {
      return explain(
        known,
        new Uint8Array(piece.input, start, end - start),
        isMany ? Context.Stream : Context.Alone,
        thrown,
      );
    }
    const inquiry = { start, end, outline: outlineOf(plan.shape), spot: thrown?.spot };
    const job = { ...template, bytecode: known.traced.image, input: piece.input, inquiry };
    const { input, finding, memory } = await scheduler.run(job, signal);
    piece.input = input;
    if (!finding || !memory) throw outOfMemory();
    const fault = thrown ? within(thrown.fault, finding.path) : faultFor(plan, finding, new TapeReader(memory));
    return { fault, offset: finding.offset };
  }

  /** `base` is where the piece starts in the call's input. */
  async function report(piece: Outcome, base: number, bad: Extent, thrown?: Thrown): Promise<void> {
    const { fault, offset } = await failureOf(piece, bad, thrown);
    const error = fault.toError(base + bad.start + offset);
    if (!onError) throw error;
    const frame = new Uint8Array(piece.input, bad.start, isFramed(plan.settings) ? bad.end - bad.start : 0);
    await unlessAborted(onError(error, excerptOf(plan.settings, frame)), signal);
  }

  async function buildAll(piece: Outcome, base: number, memory: ArrayBuffer, whole: Extent): Promise<void> {
    const tape = new TapeReader(memory).open();
    const place = { ...whole, entry: tape.at, left: piece.count };
    while (place.left) {
      let thrown: Thrown | undefined;
      try {
        if (await paced(isMany ? buildMany(plan, tape, piece.base, place, values) : buildOne(plan, tape, values)))
          break;
      } catch (cause) {
        signal.throwIfAborted();
        thrown = thrownBy(tape, cause);
      }
      await report(piece, base, place, thrown);
      // Without frames a bad message is the last, even one that only a transform refused.
      if (!isFramed(plan.settings)) break;
    }
    scheduler.recycle(memory);
  }

  for (let index = 0, sent = 0; index < cuts.length - 1; index++) {
    // A few pieces ahead, so that workers stay busy but tapes do not pile up.
    for (; sent < cuts.length - 1 && sent <= index + 2 * scheduler.size; sent++) await send(sent);
    const piece = await (running.shift() as Promise<Outcome>);
    if (piece.isOutOfMemory) throw outOfMemory({ offset: cuts[index] });
    const { byteLength } = piece.input;
    const whole = { start: 0, end: isMany ? byteLength : Math.min(byteLength, plan.settings.maxBytes + 1) };
    if (piece.memory) await buildAll(piece, cuts[index], piece.memory, whole);
    else if (!isMany) await report(piece, 0, whole);
  }
  return values;
}

function* buildOne(plan: Plan, tape: TapeReader, values: unknown[]): Steps<true> {
  values.push(yield* buildLarge(plan, tape, tape.register(Register.TapeEnd)));
  return true;
}

function buildLarge(plan: Plan, tape: TapeReader, end: number): Steps<unknown> {
  return plan.inSteps?.(tape) ?? buildInSteps(plan.shape, tape, end - tape.at);
}

/** Returns true after the last message, and false at one that the engine refused. */
function* buildMany(plan: Plan, tape: TapeReader, base: number, place: Place, values: unknown[]): Steps<boolean> {
  const { view } = tape;
  // A run of bad messages must let other tasks in too.
  yield;
  while (place.left) {
    const { entry } = place;
    const next = view.getInt32(entry + Entry.Next, true);
    place.start = view.getInt32(entry + Entry.Start, true) - base;
    place.end = view.getInt32(entry + Entry.End, true) - base;
    place.entry = next;
    place.left--;
    if (view.getInt32(entry + Entry.Status, true)) return false;
    tape.at = entry + Entry.Size;
    tape.transforms = 0;
    const isSmall = next - entry <= SMALL_MESSAGE;
    values.push(isSmall ? plan.materialize(tape) : yield* buildLarge(plan, tape, next));
    if (!isSmall || place.left % MESSAGES_IN_A_STEP === 0) yield;
  }
  return true;
}

/** Offsets from the start to the end, each just after a frame's terminator. */
function cutsOf(bytes: Uint8Array): number[] {
  const cuts = [0];
  for (let at = 0; at < bytes.length || cuts.length < 2; cuts.push(at)) {
    at = (at + PIECE < bytes.length && bytes.indexOf(0, at + PIECE) + 1) || bytes.length;
  }
  return cuts;
}

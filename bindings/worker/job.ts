// A worker's side of a job.

import { Context, Entry, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Engine } from "../engine/engine.js";
import type { Engines } from "../engine/engines.js";
import { explain, type Thrown } from "../engine/explain.js";
import { Plan } from "../engine/plan.js";
import { PostcardError } from "../errors.js";
import { OUT_OF_MEMORY } from "../limits.js";
import { partsOf } from "../schema/shape.js";
import { mapExtra } from "../tape/extras/map.js";
import { Fault } from "../tape/fault.js";
import type { Job, Outcome, Refusal } from "./protocol.js";

export function work(engines: Engines, job: Job): Outcome {
  const { input, isMany, locate } = job;
  const bytes = new Uint8Array(
    input,
    0,
    isMany ? input.byteLength : Math.min(input.byteLength, job.options.maxBytes + 1),
  );
  const outcome: Outcome = { input, base: 0, count: 0 };
  const noMemory: Refusal = { status: Status.TooLarge, reason: OUT_OF_MEMORY, path: [], offset: 0 };

  function refusalOf(start: number, end: number, thrown?: Thrown): Refusal {
    const shapes = new Set([job.outline]);
    for (const shape of shapes) {
      if (shape.kind === "map") shape.extra = mapExtra;
      for (const part of partsOf(shape)) shapes.add(part);
    }
    const plan = new Plan(engines, job.outline, job.options);
    const { fault, offset } = explain(
      plan,
      bytes.subarray(start, end),
      isMany ? Context.Stream : Context.Alone,
      thrown,
    );
    const { status, reason, steps } = fault;
    return {
      status,
      reason: typeof reason === "string" ? reason : reason(),
      path: steps.reverse(),
      offset: start + offset,
    };
  }

  /** Returns where the first bad message starts and ends, if there is one. */
  function decode(engine: Engine): [number, number] | undefined {
    const program = { image: job.bytecode, epoch: 0, address: 0 };
    if (!isMany) {
      if (engine.decode(program, bytes, Context.Alone) !== Status.Ok) return [0, bytes.length];
      outcome.count = 1;
      return undefined;
    }
    const total = engine.wasm.decodeMany(engine.load(program), engine.free, engine.put(bytes), 1);
    if (total < 0) outcome.refusal = noMemory;
    const field = (entry: number, offset: Entry): number => engine.reader.view.getInt32(entry + offset, true);
    for (let entry = engine.register(Register.TapeStart); outcome.count < total; entry = field(entry, Entry.Next)) {
      if (field(entry, Entry.Status))
        return [field(entry, Entry.Start) - engine.free, field(entry, Entry.End) - engine.free];
      outcome.count++;
    }
    return undefined;
  }

  try {
    if (locate) {
      const thrown = { cause: new Fault(Status.BadValue, ""), transforms: locate.count };
      return { ...outcome, refusal: refusalOf(locate.start, locate.end, thrown) };
    }
    const bad = engines.borrow((engine) => {
      const found = decode(engine);
      outcome.base = engine.free;
      if (outcome.count) outcome.memory = snapshot(engine, bytes.length);
      return found;
    });
    return bad ? { ...outcome, refusal: refusalOf(...bad) } : outcome;
  } catch (error) {
    if (error instanceof RangeError || error instanceof PostcardError)
      return { input, base: 0, count: 0, refusal: noMemory };
    throw error;
  }
}

/** Each region keeps its address. The gaps between them are never touched, so they cost no memory. */
function snapshot(engine: Engine, inputLength: number): ArrayBuffer {
  const at = (register: Register): number => engine.register(register);
  const copy = new Uint8Array(at(Register.TapeEnd));
  const regions = [
    [0, Register.Stack],
    [engine.free, Math.max(engine.free + inputLength, at(Register.NarrowEnd))],
    [at(Register.WideStart), at(Register.WideEnd)],
    [at(Register.TapeStart), at(Register.TapeEnd)],
  ];
  for (const [start, end] of regions) copy.set(engine.reader.memory.subarray(start, end), start);
  return copy.buffer;
}

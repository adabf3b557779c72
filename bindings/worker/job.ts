// A worker's side of a job.

import { Context, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Engine } from "../engine/engine.js";
import type { Engines } from "../engine/engines.js";
import { locate } from "../engine/locate.js";
import type { Program } from "../engine/program.js";
import { PostcardError } from "../errors.js";
import type { Job, Outcome } from "./protocol.js";

/** A materializer may load a whole word at the last slot. */
const SPARE = 4;

/** Copies are whole pages, so that a spare one also fits a slightly larger message. */
const PAGE = 64 << 10;

export function work(engines: Engines, job: Job): Outcome {
  const bytes = new Uint8Array(job.input);
  const program = { image: job.bytecode, epoch: 0, address: 0 };
  const blank: Outcome = { input: job.input, base: 0, count: 0 };
  try {
    return engines.borrow((engine) => {
      const result = job.inquiry
        ? inquire(engine, program, bytes, job, job.inquiry)
        : job.isMany
          ? decodeMany(engine, program, bytes, job)
          : decodeOne(engine, program, bytes.subarray(0, job.maxBytes + 1), job);
      const isRead = result.count || result.finding;
      return {
        ...blank,
        ...result,
        base: engine.free,
        memory: isRead ? snapshot(engine, program, job.spare) : undefined,
      };
    });
  } catch (error) {
    if (error instanceof RangeError || error instanceof PostcardError) return { ...blank, isOutOfMemory: true };
    throw error;
  }
}

function decodeOne(engine: Engine, program: Program, bytes: Uint8Array, { emitted }: Job): Partial<Outcome> {
  return { count: Number(engine.decode(program, bytes, Context.Alone, emitted) === Status.Ok) };
}

function decodeMany(engine: Engine, program: Program, bytes: Uint8Array, { emitted }: Job): Partial<Outcome> {
  const count = engine.decodeMany(program, bytes, true, emitted);
  return count < 0 ? { isOutOfMemory: true } : { count };
}

function inquire(
  engine: Engine,
  traced: Program,
  bytes: Uint8Array,
  { isMany }: Job,
  { outline, start, end, spot }: NonNullable<Job["inquiry"]>,
): Partial<Outcome> {
  const context = isMany ? Context.Stream : Context.Alone;
  return { finding: locate(engine, { traced, shape: outline }, bytes.subarray(start, end), context, spot) };
}

/** Each region keeps its address. The gaps between them are never touched, so they cost no memory. */
function snapshot(engine: Engine, program: Program, spare: ArrayBuffer | undefined): ArrayBuffer {
  const at = (register: Register): number => engine.register(register);
  const size = Math.ceil((at(Register.TapeEnd) + SPARE) / PAGE) * PAGE;
  const copy = new Uint8Array(spare && spare.byteLength >= size ? spare : new ArrayBuffer(size));
  const regions = [
    [0, Math.max(Register.Stack, at(Register.StackTop))],
    // The bytes of a default lie in the program.
    [program.address, at(Register.NarrowEnd)],
    [at(Register.WideStart), at(Register.WideEnd)],
    [at(Register.TapeStart), at(Register.TapeEnd)],
  ];
  for (const [start, end] of regions) copy.set(engine.reader.memory.subarray(start, end), start);
  return copy.buffer;
}

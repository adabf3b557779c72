import { deepStrictEqual } from "node:assert";
import type { Contender } from "./peers/peer.js";

const ROUNDS = 9;
const ROUND_MS = 25;
const WARM_UP_MS = 150;

/** Nanoseconds for one call, by contender. */
export type Times = Record<string, number>;

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export interface Entry {
  inputs: unknown[];
  run(input: never): unknown;
}

/** Times each entry in interleaved rounds, and takes its median. The last result for each input stays alive. */
export function race(entries: Record<string, Entry>): Times {
  const lanes = Object.entries(entries).map(([name, { inputs, run }]) => {
    const kept: unknown[] = inputs.map(() => undefined);
    const lap = (milliseconds: number): number => {
      const start = performance.now();
      let calls = 0;
      for (; performance.now() - start < milliseconds; calls += inputs.length) {
        for (let index = 0; index < inputs.length; index++) kept[index] = run(inputs[index] as never);
      }
      return ((performance.now() - start) * 1e6) / calls;
    };
    lap(WARM_UP_MS);
    return { name, lap, laps: [] as number[] };
  });
  for (let round = 0; round < ROUNDS; round++) {
    // Each round starts one lane later, so that none always inherits the same one's garbage.
    for (let turn = 0; turn < lanes.length; turn++) {
      const lane = lanes[(round + turn) % lanes.length];
      lane.laps.push(lane.lap(ROUND_MS));
    }
  }
  return Object.fromEntries(lanes.map(({ name, laps }) => [name, median(laps)]));
}

/** Checks each contender's round trip once, and then races them in both directions. */
export function raceCodecs(contenders: Record<string, Contender>, values: unknown[]): { decode: Times; encode: Times } {
  const decoders: Record<string, Entry> = {};
  const encoders: Record<string, Entry> = {};
  for (const [name, contender] of Object.entries(contenders)) {
    const own = values.map((value) => contender.adopt(value));
    const messages = own.map((value) => contender.message(value));
    for (const [index, value] of own.entries()) {
      deepStrictEqual(project(contender.decode(messages[index]), value), value, `${name} read back something else`);
    }
    decoders[name] = { inputs: messages, run: contender.decode };
    encoders[name] = { inputs: own, run: contender.encode };
  }
  return { decode: race(decoders), encode: race(encoders) };
}

/** The parts of `decoded` that `model` has. Peers add prototypes and defaults of their own. */
function project(decoded: unknown, model: unknown): unknown {
  if (typeof model !== "object" || model === null || ArrayBuffer.isView(model)) return decoded ?? null;
  if (Array.isArray(model)) return (decoded as unknown[]).map((item, index) => project(item, model[index]));
  return Object.fromEntries(
    Object.entries(model).map(([key, part]) => [key, project((decoded as Record<string, unknown>)[key], part)]),
  );
}

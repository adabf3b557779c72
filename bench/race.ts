// Contenders take turns in short rounds, so that a slow spell of the machine falls on all alike.
// Each lives in a process of its own, because in a shared heap one pays for another's garbage.

import { nodeLane } from "./lanes/node.js";

const ROUNDS = 24;
const ROUND_MS = 15;
const WARM_UP_MS = 200;
/** Ends the rounds early where one call takes far longer than a round. */
const MAX_RACE_MS = 6000;

/** What is timed: `run` on each input in turn. */
export interface Task {
  inputs: unknown[];
  run(input: never): unknown;
}

/** Where a lane gets its task: `module` exports `task(contender, ...args)`. */
export interface Order {
  module: string;
  args: unknown[];
}

/** A lane is the process or the page that one contender runs in. */
export interface Lane {
  /** Returns zero if the contender has no such task. */
  prepare(order: Order): Promise<number>;
  /** Nanoseconds for one call. */
  lap(milliseconds: number): Promise<number>;
  end(): void | Promise<void>;
}

export type OpenLane = (contender: string) => Lane | Promise<Lane>;

/** Nanoseconds for one call, by contender. */
export type Times = Record<string, number>;

/** Runs the orders `runs` times, each time in new lanes. The result is indexed by order and then by run. */
export async function races(
  contenders: string[],
  orders: Order[],
  runs: number,
  open: OpenLane = nodeLane,
): Promise<Times[][]> {
  const results: Times[][] = orders.map(() => []);
  for (let run = 0; run < runs; run++) {
    const lanes = new Map<string, Lane>();
    try {
      for (const name of contenders) lanes.set(name, await open(name));
      for (const [index, order] of orders.entries()) results[index].push(await race(lanes, order));
    } finally {
      for (const lane of lanes.values()) await lane.end();
    }
  }
  return results;
}

/** Each contender's mean time, so that rare collections count. One with no such task is left out. */
async function race(lanes: Map<string, Lane>, order: Order): Promise<Times> {
  const running = [];
  for (const [name, lane] of lanes) {
    if (!(await lane.prepare(order))) continue;
    await lane.lap(WARM_UP_MS);
    running.push({ name, lane, rate: 0 });
  }
  let rounds = 0;
  for (const start = performance.now(); rounds < ROUNDS && performance.now() - start < MAX_RACE_MS; rounds++) {
    for (const entry of running) entry.rate += 1 / (await entry.lane.lap(ROUND_MS));
  }
  return Object.fromEntries(running.map(({ name, rate }) => [name, rounds / rate]));
}

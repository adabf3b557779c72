// Contenders take turns in short rounds, so that a slow spell of the machine falls on all alike.
// Each lives in a process of its own, because in a shared heap one pays for another's garbage.

import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";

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

export class Race {
  private readonly lanes: [contender: string, process: ChildProcess][];

  constructor(contenders: string[], nodeFlags: string[] = []) {
    const options = { serialization: "advanced" as const, execArgv: [...process.execArgv, ...nodeFlags] };
    this.lanes = contenders.map((name) => [name, fork(new URL("./lane.ts", import.meta.url), [name], options)]);
  }

  /** Each contender's mean time for one call, in nanoseconds, so that rare collections count. One with no such task is left out. */
  async run(order: Order): Promise<Times> {
    const running = [];
    for (const [name, lane] of this.lanes) {
      if (!(await ask(lane, order))) continue;
      await ask(lane, WARM_UP_MS);
      running.push({ name, lane, rate: 0 });
    }
    let rounds = 0;
    for (const start = performance.now(); rounds < ROUNDS && performance.now() - start < MAX_RACE_MS; rounds++) {
      for (const entry of running) entry.rate += 1 / (await ask(entry.lane, ROUND_MS));
    }
    return Object.fromEntries(running.map(({ name, rate }) => [name, rounds / rate]));
  }

  end(): void {
    for (const [, lane] of this.lanes) lane.disconnect();
  }
}

async function ask(lane: ChildProcess, request: Order | number): Promise<number> {
  lane.send(request);
  const [answer] = await once(lane, "message");
  if (answer instanceof Error) throw answer;
  return answer;
}

/** Nanoseconds for one call, by contender. */
export type Times = Record<string, number>;

/** Runs the orders `runs` times, each time in new processes. The result is indexed by order and then by run. */
export async function races(
  contenders: string[],
  orders: Order[],
  runs: number,
  nodeFlags?: string[],
): Promise<Times[][]> {
  const results: Times[][] = orders.map(() => []);
  for (let run = 0; run < runs; run++) {
    const race = new Race(contenders, nodeFlags);
    try {
      for (const [index, order] of orders.entries()) results[index].push(await race.run(order));
    } finally {
      race.end();
    }
  }
  return results;
}

// What ten times the input costs.

import * as p from "postcard-wasm";
import { isolated } from "../isolated.js";
import { peakBytes } from "../peak.js";
import { races, type Task } from "../race.js";
import { megabytes, ratio, table } from "../report.js";
import type { Settings } from "../settings.js";
import { standing } from "../standings.js";
import { DIRECTIONS, type Direction } from "../tasks.js";
import { many, records, sample, telemetry, type Workload } from "../workloads.js";

const WORKLOADS: Record<string, Workload> = { telemetry, samples: sample };

/** The smaller count of each pair: one whose engine is kept between calls, and one whose engine is not. */
const COUNTS: [name: string, count: number][] = [
  ["telemetry", 10_000],
  ["telemetry", 300_000],
  ["samples", 100_000],
  ["samples", 3_000_000],
];

type Case = [name: string, count: number, direction: Direction];

export function task(times: string, name: string, count: number, direction: Direction): Task {
  const { schema, values } = many(WORKLOADS[name], count * Number(times));
  const codec = p.codec(schema);
  return direction === "encode"
    ? { inputs: values, run: codec.encode }
    : { inputs: values.map(codec.encode), run: codec.decode };
}

/** How far one call raises the process's peak. The input repeats a few records, so that making it raises nothing. */
export function memory(times: number, name: string, base: number, direction: Direction): number {
  const { schema } = WORKLOADS[name];
  const few = records(WORKLOADS[name], 1000);
  const count = base * times;
  const codec = p.codec(p.array(schema, count));
  const block = p.codec(p.array(schema, few.length)).encode(few);
  const input = direction === "decode" ? Buffer.alloc((block.length * count) / few.length, block) : new Array(count);
  if (Array.isArray(input)) for (let index = 0; index < count; index++) input[index] = few[index % few.length];
  globalThis.gc?.();
  const before = process.memoryUsage.rss();
  codec[direction](input as never);
  return peakBytes() - before;
}

export async function scaling({ runs }: Settings): Promise<void> {
  const cases = COUNTS.flatMap((pair) => DIRECTIONS.map((direction): Case => [...pair, direction]));
  const results = await races(
    ["1", "10"],
    cases.map((args) => ({ module: import.meta.url, args })),
    runs,
  );
  table("Ten times the input", [
    ["Case", "Time", "Memory"],
    ...cases.map(([name, count, direction], index) => {
      const [small, large] = [1, 10].map((times) => isolated(import.meta.url, memory, times, name, count, direction));
      return [
        `${direction} ${name}, from ${count.toLocaleString("en")}`,
        ratio(standing(results[index], "1", ["10"]).lead),
        `${ratio(large / small)} (${megabytes(small)} to ${megabytes(large)})`,
      ];
    }),
  ]);
}

// A process that does one job with one version of the package, and prints what that cost.
// It is bundled and run by plain Node, since a TypeScript loader would add its own time and memory.

import { readFileSync } from "node:fs";
import type * as postcard from "postcard-wasm";
import { peakBytes } from "./peak.js";
import type { Direction } from "./tasks.js";

/** `count` values in all, made by repeating a few, so that making the input leaves no garbage. */
export interface Load {
  schema: ReturnType<typeof postcard.schemaToJson>;
  few: unknown[];
  /** A multiple of the number of `few`. */
  count: number;
}

/** "small" is a round trip of each value by itself. A direction is one call on a seq of them all. */
export type Job = { kind: "nothing" } | { kind: "first" } | ({ kind: "small" | Direction } & Load);

export interface Cost {
  /** From before the import to the end of the job. */
  nanoseconds: number;
  peakBytes: number;
}

function run(p: typeof postcard, job: Exclude<Job, { kind: "nothing" }>): unknown {
  if (job.kind === "first") return p.codec(p.struct({ id: p.u32, label: p.string })).decode(Uint8Array.of(1, 1, 65));
  const { few, count } = job;
  const item = p.schemaFromJson(job.schema);
  switch (job.kind) {
    case "small": {
      const { encode, decode } = p.codec(item);
      for (let index = 0; index < count; index++) decode(encode(few[index % few.length]));
      return undefined;
    }
    case "decode": {
      const length = p.codec(p.u32).encode(count);
      const block = p.codec(p.array(item, few.length)).encode(few);
      const message = Buffer.alloc(length.length + (block.length * count) / few.length).fill(block, length.length);
      message.set(length);
      return p.codec(p.seq(item)).decode(message);
    }
    case "encode": {
      const values = new Array<unknown>(count);
      for (let index = 0; index < count; index++) values[index] = few[index % few.length];
      return p.codec(p.seq(item)).encode(values);
    }
  }
}

const job: Job = JSON.parse(readFileSync(0, "utf8"));
const start = performance.now();
if (job.kind !== "nothing") run(await import(process.argv[2]), job);
const cost: Cost = { nanoseconds: (performance.now() - start) * 1e6, peakBytes: peakBytes() };
console.log(JSON.stringify(cost));

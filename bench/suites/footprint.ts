// What the package costs in start-up time, memory and bundle size, beside the baseline if there is one.

import { execFileSync } from "node:child_process";
import { buildSync } from "esbuild";
import * as p from "postcard-wasm";
import { bundle } from "../../scripts/bundle-size.js";
import type { Cost, Job, Load } from "../probe.js";
import { duration, median, megabytes, ratio, table } from "../report.js";
import type { Settings } from "../settings.js";
import { standing } from "../standings.js";
import { filesOf, THIS_CHECKOUT } from "../versions.js";
import { records, sample, telemetry, type Workload, word } from "../workloads.js";

const STARTS = 41;
const PROBE = "build/bench-probe.js";

function load(of: Workload, count: number): Load {
  return { schema: p.schemaToJson(of.schema), few: records(of, 1000), count };
}

function memoryJobs(): [name: string, job: Job][] {
  const [numbers, strings] = [load(sample, 3_000_000), load(word, 1_000_000)];
  return [
    ["Node alone", { kind: "nothing" }],
    ["The import and a first decode", { kind: "first" }],
    ["Two million telemetry messages, both ways", { kind: "small", ...load(telemetry, 2_000_000) }],
    ["Decoding a message of three million samples", { kind: "decode", ...numbers }],
    ["Encoding it", { kind: "encode", ...numbers }],
    ["Decoding a message of a million short strings", { kind: "decode", ...strings }],
    ["Encoding it", { kind: "encode", ...strings }],
  ];
}

function probe(checkout: string, job: Job): Cost {
  const options = { input: JSON.stringify(job), encoding: "utf8" } as const;
  return JSON.parse(execFileSync(process.execPath, [PROBE, filesOf(checkout).entry.href], options));
}

/** Our figure. With a baseline the versions take turns, and this is the pair with the median ratio, and that ratio. */
function measure(job: Job, what: keyof Cost, { runs, baseline }: Settings): string[] {
  const show = what === "nanoseconds" ? duration : megabytes;
  const of = (checkout: string): number => probe(checkout, job)[what];
  if (!baseline) return [show(median(Array.from({ length: runs }, () => of(THIS_CHECKOUT))))];
  const pairs = Array.from({ length: runs }, () => ({ ours: of(THIS_CHECKOUT), baseline: of(baseline) }));
  const { ours, theirs } = standing(pairs, "ours", ["baseline"]);
  return [show(ours), show(theirs), ratio(ours / theirs)];
}

export function footprint(settings: Settings): void {
  buildSync({ entryPoints: ["bench/probe.ts"], bundle: true, platform: "node", format: "esm", outfile: PROBE });
  const columns = settings.baseline ? ["Ours", "Baseline", "Ours over the baseline"] : ["Ours"];
  table("Start-up", [
    ["Time", ...columns],
    ["The import and a first decode", ...measure({ kind: "first" }, "nanoseconds", { ...settings, runs: STARTS })],
  ]);
  table("Peak memory of the process", [
    ["Job", ...columns],
    ...memoryJobs().map(([name, job]) => [name, ...measure(job, "peakBytes", settings)]),
  ]);
  table("A minified bundle, gzipped", [
    ["Contents", "Bytes"],
    ["One struct codec", bundle().gzipped.toLocaleString("en")],
    ["Every export of the main entry", bundle('export * from "postcard-wasm";').gzipped.toLocaleString("en")],
  ]);
}

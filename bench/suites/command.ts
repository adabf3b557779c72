// `postcard decode` on two million frames, beside a script that has the records already and only prints them.

import { equal } from "node:assert";
import { execFileSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { buildSync } from "esbuild";
import * as p from "postcard-wasm";
import { isolated } from "../isolated.js";
import { duration, median, megabytes, ratio, table } from "../report.js";
import type { Settings } from "../settings.js";
import { records, Telemetry, telemetry } from "../workloads.js";
import { chunks } from "./streams.js";

const FRAMES = 2_000_000;
const FOLDER = "build/bench";
const [INPUT, OUTPUT, PEAK] = ["frames.bin", "lines.jsonl", "peak.cjs"].map((name) => `${FOLDER}/${name}`);

/** Only the printing is timed: not the start of Node, nor the making of the records. */
export function stringifyOnly(): number {
  const all = records(telemetry, 100_000);
  const file = openSync(OUTPUT, "w");
  const start = performance.now();
  for (let done = 0; done < FRAMES; done += 1000) {
    let text = "";
    for (let index = done; index < done + 1000; index++) text += `${JSON.stringify(all[index % all.length])}\n`;
    writeSync(file, text);
  }
  return (performance.now() - start) * 1e6;
}

function decode(): { time: number; peak: number } {
  const file = openSync(OUTPUT, "w");
  const args = ["--require", `./${PEAK}`, "dist/cli.js", "decode", "--schema", "bench/telemetry.rs", "--cobs", INPUT];
  const start = performance.now();
  execFileSync(process.execPath, args, { stdio: ["ignore", file, "inherit"] });
  const time = (performance.now() - start) * 1e6;
  closeSync(file);
  equal(execFileSync("wc", ["-l", OUTPUT], { encoding: "utf8" }).trim(), `${FRAMES} ${OUTPUT}`);
  return { time, peak: Number(readFileSync(`${PEAK}.txt`, "utf8")) };
}

export function command({ runs }: Settings): void {
  mkdirSync(FOLDER, { recursive: true });
  const file = openSync(INPUT, "w");
  for (const chunk of chunks(p.codec(Telemetry, { cobs: true }).encode, FRAMES)) writeSync(file, chunk);
  closeSync(file);
  const contents = `import { peakBytes } from "./bench/peak.ts";
    process.on("exit", () => require("fs").writeFileSync("${PEAK}.txt", String(peakBytes())));`;
  buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, platform: "node", outfile: PEAK });
  const rounds = Array.from({ length: runs }, () => ({
    ...decode(),
    base: isolated<number>(import.meta.url, "stringifyOnly"),
  }));
  rmSync(FOLDER, { recursive: true });
  table("Two million COBS frames to JSON Lines", [
    ["Measure", "Value"],
    ["`postcard decode`, the whole process", duration(median(rounds.map(({ time }) => time)))],
    ["Its time over that of `JSON.stringify` and writing", ratio(median(rounds.map(({ time, base }) => time / base)))],
    ["Its peak memory", megabytes(Math.max(...rounds.map(({ peak }) => peak)))],
  ]);
}

// `postcard decode` on two million frames, beside a script that has the records already and only prints them.
// Then the command on other inputs that could take much memory or time.

import { equal } from "node:assert";
import { execFileSync, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { closeSync, mkdirSync, openSync, readFileSync, rmSync, statSync, writeFileSync, writeSync } from "node:fs";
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

interface Cost {
  time: number;
  peak: number;
}

function costOf(words: string, wantedStatus = 0): Cost {
  const file = openSync(OUTPUT, "w");
  const args = ["--require", `./${PEAK}`, "dist/cli.js", ...words.split(" "), "--schema", "bench/telemetry.rs", INPUT];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { stdio: ["ignore", file, "pipe"] });
  const time = (performance.now() - start) * 1e6;
  closeSync(file);
  equal(status, wantedStatus, String(stderr));
  return { time, peak: Number(readFileSync(`${PEAK}.txt`, "utf8")) };
}

function decode(): Cost {
  const cost = costOf("decode --cobs");
  equal(execFileSync("wc", ["-l", OUTPUT], { encoding: "utf8" }).trim(), `${FRAMES} ${OUTPUT}`);
  return cost;
}

function otherInputs(): string[][] {
  const row = (name: string, words: string, input?: string | Uint8Array, status = 0): string[] => {
    if (input) writeFileSync(INPUT, input);
    const { time, peak } = costOf(words, status);
    return [name, megabytes(statSync(INPUT).size), duration(time), megabytes(peak)];
  };
  const array = `[${records(telemetry, 100_000).map((record) => JSON.stringify(record))}]`;
  const times = Math.ceil(25e6 / array.length);
  const random = randomBytes(10e6);
  return [
    row("`decode --csv` of the frames", "decode --cobs --csv"),
    row("`detect` on the frames", "detect"),
    row("`detect` on random bytes", "detect", random, 1),
    row("`encode` of one array of structs", "encode", `[${new Array(times).fill(array.slice(1, -1))}]`),
    row("`encode` of a `Vec<u8>` of ten million", "encode --type Vec<u8>", `[${random.join()}]`),
    row("`decode` of 200 `Vec<()>` of a million", "decode --type Vec<()>", Buffer.from("c0843d".repeat(200), "hex")),
  ];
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
    base: isolated(import.meta.url, stringifyOnly),
  }));
  const others = otherInputs();
  rmSync(FOLDER, { recursive: true });
  table("Two million COBS frames to JSON Lines", [
    ["Measure", "Value"],
    ["`postcard decode`, the whole process", duration(median(rounds.map(({ time }) => time)))],
    ["Its time over that of `JSON.stringify` and writing", ratio(median(rounds.map(({ time, base }) => time / base)))],
    ["Its peak memory", megabytes(Math.max(...rounds.map(({ peak }) => peak)))],
  ]);
  table("Other inputs, one run each", [["Command", "Input", "Time", "Peak memory"], ...others]);
}

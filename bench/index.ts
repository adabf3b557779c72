// npm run bench -- [--runs N] [--baseline DIR] [--cell TEXT]... [--direction decode|encode] [SUITE...]

import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import type { Settings } from "./settings.js";
import { browser } from "./suites/browser.js";
import { codecs, limits, onChromium, onNodeLts, otherShapes, views, withoutEval } from "./suites/codecs.js";
import { command } from "./suites/command.js";
import { cortexM3 } from "./suites/cortex-m3.js";
import { footprint } from "./suites/footprint.js";
import { formatSuite } from "./suites/formats.js";
import { interpreter } from "./suites/interpreter.js";
import { reader } from "./suites/reader.js";
import { rpc } from "./suites/rpc.js";
import { scaling } from "./suites/scaling.js";
import { streams } from "./suites/streams.js";
import { DIRECTIONS } from "./tasks.js";
import { filesOf } from "./versions.js";

type Suite = (settings: Settings) => void | Promise<void>;

/** The suites that `--cell` and `--direction` apply to. */
const WITH_CELLS: Record<string, Suite> = {
  codecs,
  views,
  "no-eval": withoutEval,
  interpreter,
  shapes: otherShapes,
  lts: onNodeLts,
  chromium: onChromium,
  limits,
  msgpack: (settings) => formatSuite("MessagePack", settings),
  cbor: (settings) => formatSuite("CBOR", settings),
};

const SUITES: Record<string, Suite> = {
  ...WITH_CELLS,
  streams,
  command,
  reader,
  browser,
  rpc,
  scaling,
  footprint,
  "cortex-m3": cortexM3,
};

const USAGE = `usage: npm run bench -- [OPTION]... [SUITE]...
  --runs N                   report the median of N runs (default 3)
  --baseline DIR             compare interpreter and footprint with the built checkout in DIR
  --cell TEXT                run only cells whose name contains TEXT; may be repeated
  --direction decode|encode  run only that direction
suites: ${Object.keys(SUITES).join(", ")}`;

function refuse(reason: string): never {
  console.error(`${reason}\n${USAGE}`);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  options: {
    runs: { type: "string", default: "3" },
    baseline: { type: "string" },
    cell: { type: "string", multiple: true, default: [] },
    direction: { type: "string" },
  },
  allowPositionals: true,
});
const settings: Settings = {
  runs: Number(values.runs),
  baseline: values.baseline,
  cells: values.cell,
  directions: DIRECTIONS.filter((direction) => direction === (values.direction ?? direction)),
};
if (!(settings.runs >= 1)) refuse("--runs must be at least 1");
if (!settings.directions.length) refuse("--direction must be decode or encode");
if (values.baseline !== undefined && !Object.values(filesOf(values.baseline)).every(existsSync)) {
  refuse(`${values.baseline} is not a built checkout: it needs dist/index.js and dist/postcard.wasm`);
}

const offered = Object.keys(values.cell.length || values.direction ? WITH_CELLS : SUITES);
for (const name of positionals.filter((name) => !offered.includes(name))) {
  refuse(name in SUITES ? `--cell and --direction do not apply to ${name}` : `there is no suite ${name}`);
}

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of positionals.length ? positionals : offered) await SUITES[name](settings);

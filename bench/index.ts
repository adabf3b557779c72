// npm run bench -- [--runs N] [--cell TEXT]... [--direction decode|encode] [SUITE...]

import { cpus } from "node:os";
import { parseArgs } from "node:util";
import type { Settings } from "./settings.js";
import { browser } from "./suites/browser.js";
import { codecs, limits, onChromium, onNodeLts, otherShapes, views, withoutEval } from "./suites/codecs.js";
import { command } from "./suites/command.js";
import { footprint } from "./suites/footprint.js";
import { messagePack } from "./suites/msgpack.js";
import { rpc } from "./suites/rpc.js";
import { scaling } from "./suites/scaling.js";
import { streams } from "./suites/streams.js";
import { DIRECTIONS } from "./tasks.js";

type Suite = (settings: Settings) => void | Promise<void>;

/** The suites that `--cell` and `--direction` apply to. */
const WITH_CELLS: Record<string, Suite> = {
  codecs,
  views,
  "no-eval": withoutEval,
  shapes: otherShapes,
  lts: onNodeLts,
  chromium: onChromium,
  limits,
  msgpack: messagePack,
};

const SUITES: Record<string, Suite> = { ...WITH_CELLS, streams, command, browser, rpc, scaling, footprint };

const USAGE = `usage: npm run bench -- [OPTION]... [SUITE]...
  --runs N                   report the median of N runs (default 3)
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
    cell: { type: "string", multiple: true, default: [] },
    direction: { type: "string" },
  },
  allowPositionals: true,
});
const settings: Settings = {
  runs: Number(values.runs),
  cells: values.cell,
  directions: DIRECTIONS.filter((direction) => direction === (values.direction ?? direction)),
};
if (!(settings.runs >= 1)) refuse("--runs must be at least 1");
if (!settings.directions.length) refuse("--direction must be decode or encode");

const offered = Object.keys(values.cell.length || values.direction ? WITH_CELLS : SUITES);
for (const name of positionals.filter((name) => !offered.includes(name))) {
  refuse(name in SUITES ? `--cell and --direction do not apply to ${name}` : `there is no suite ${name}`);
}

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of positionals.length ? positionals : offered) await SUITES[name](settings);

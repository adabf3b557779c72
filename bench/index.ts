// npm run bench -- [--runs N] [SUITE...]

import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { browser } from "./suites/browser.js";
import { codecs, limits, onChromium, onNodeLts, otherShapes, views, withoutEval } from "./suites/codecs.js";
import { command } from "./suites/command.js";
import { footprint } from "./suites/footprint.js";
import { messagePack } from "./suites/msgpack.js";
import { rpc } from "./suites/rpc.js";
import { scaling } from "./suites/scaling.js";
import { streams } from "./suites/streams.js";

const SUITES: Record<string, (runs: number) => void | Promise<void>> = {
  codecs,
  views,
  "no-eval": withoutEval,
  shapes: otherShapes,
  lts: onNodeLts,
  chromium: onChromium,
  limits,
  msgpack: messagePack,
  streams,
  command,
  browser,
  rpc,
  scaling,
  footprint,
};

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "3" } },
  allowPositionals: true,
});
const runs = Number(values.runs);
if (!(runs >= 1) || positionals.some((name) => !(name in SUITES))) {
  console.error(`usage: npm run bench -- [--runs N] [${Object.keys(SUITES).join(" | ")}]...`);
  process.exit(2);
}

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of positionals.length ? positionals : Object.keys(SUITES)) await SUITES[name](runs);

// The interpreter alone, set up as on workerd: against the baseline's, or else against our default set-up.

import { readFileSync } from "node:fs";
import * as p from "postcard-wasm";
import { ours } from "../peers/ours.js";
import { races, type Task } from "../race.js";
import { duration, geometricMean, ratio, table } from "../report.js";
import { chosenCells, type Settings } from "../settings.js";
import { standing } from "../standings.js";
import { codecTask, type Direction, TITLES } from "../tasks.js";
import { filesOf, THIS_CHECKOUT } from "../versions.js";
import { cellsOf } from "../workloads.js";

/** A lane has one contender, and so sets up one version, once. */
let library: typeof p | undefined;

async function asOnWorkerd(checkout: string): Promise<typeof p> {
  const { entry, wasm } = filesOf(checkout);
  const version: typeof p = await import(entry.href);
  version.init({ module: new WebAssembly.Module(readFileSync(wasm)), eval: false });
  return version;
}

export async function task(contender: string, index: number, direction: Direction, baseline: string): Promise<Task> {
  library ??= contender === "default" ? p : await asOnWorkerd(contender === "baseline" ? baseline : THIS_CHECKOUT);
  const { schema, values } = cellsOf("standard")[index];
  // Versions lay out a schema differently, and agree on its JSON.
  return codecTask(ours(library.codec(library.schemaFromJson(p.schemaToJson(schema)))), values, direction);
}

export async function interpreter(settings: Settings): Promise<void> {
  const { runs, directions, baseline } = settings;
  const cells = chosenCells(settings, "standard");
  if (!cells.length) return;
  const [other, heading] = baseline ? ["baseline", "The baseline's"] : ["default", "Our default set-up"];
  const orders = directions.flatMap((direction) =>
    cells.map(({ index }) => ({ module: import.meta.url, args: [index, direction, baseline] })),
  );
  const results = await races(["interpreter", other], orders, runs);
  for (const direction of directions) {
    const standings = results.splice(0, cells.length).map((times) => standing(times, "interpreter", [other]));
    table(`${TITLES[direction]} with the interpreter alone`, [
      ["Cell", "Our interpreter", heading, "Lead"],
      ...standings.map((row, cell) => [cells[cell].name, duration(row.ours), duration(row.theirs), ratio(row.lead)]),
      ["geometric mean", "", "", ratio(geometricMean(standings.map(({ lead }) => lead)))],
    ]);
  }
}

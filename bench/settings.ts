import type { Direction } from "./tasks.js";
import { type CellSet, cellsOf } from "./workloads.js";

/** What the command line asks of a suite. */
export interface Settings {
  runs: number;
  directions: Direction[];
  /** Only cells whose name contains one of these run. With none, all do. */
  cells: string[];
  /** The folder of a built checkout of another version. */
  baseline?: string;
}

export function isChosen({ cells }: Settings, name: string): boolean {
  return !cells.length || cells.some((text) => name.includes(text));
}

/** The cells to run, each with its index in the set, by which a lane finds it. */
export function chosenCells(settings: Settings, set: CellSet): { name: string; index: number }[] {
  const all = cellsOf(set).map(({ name }, index) => ({ name, index }));
  const chosen = all.filter(({ name }) => isChosen(settings, name));
  if (!chosen.length) console.log(`\nNo cell matches. This suite has: ${all.map(({ name }) => name).join("; ")}.`);
  return chosen;
}

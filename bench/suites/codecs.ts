// Each workload, decoded and encoded, against the fastest peer.

import { writeFileSync } from "node:fs";
import { binaryOf } from "../../test/interop/runtimes.js";
import { chart } from "../chart.js";
import { NEED_EVAL, PEERS } from "../contenders.js";
import { inChromium } from "../lanes/chromium.js";
import { nodeLane } from "../lanes/node.js";
import { rustLane } from "../lanes/rust.js";
import { type OpenLane, races, type Times } from "../race.js";
import { duration, geometricMean, ratio, table } from "../report.js";
import { chosenCells, type Settings } from "../settings.js";
import { type Standing, standing } from "../standings.js";
import { DIRECTIONS, TITLES } from "../tasks.js";
import { type CellSet, cellsOf } from "../workloads.js";

const CHART = "build/performance.svg";

interface Contest {
  set?: CellSet;
  /** The first is measured against the peers, and each other one gets a column. */
  own?: string[];
  peers?: string[];
  open?: OpenLane;
}

/** The heading of a further lane's column, and its entry. */
const COLUMNS: Record<string, [heading: string, entry: (times: Times[], peers: string[]) => string]> = {
  fresh: ["Lead of `encode`", (times, peers) => ratio(standing(times, "fresh", peers).lead)],
  Rust: ["Ours over native Rust", (times) => ratio(1 / standing(times, "ours", ["Rust"]).lead)],
  allocation: ["Ours over allocation alone", (times) => ratio(1 / standing(times, "ours", ["allocation"]).lead)],
};

export async function codecs(settings: Settings): Promise<void> {
  const leads = await compare("", settings, { own: ["ours", "fresh"] });
  if (settings.cells.length || leads.length < DIRECTIONS.length) return;
  const rows = cellsOf("standard").map(({ name }, cell) => ({ name, values: leads.map((all) => all[cell].lead) }));
  writeFileSync(CHART, chart(`The fastest peer's time over ours, on Node ${process.version}`, DIRECTIONS, rows));
  console.log(`\nThe chart is in ${CHART}.`);
}

export async function views(settings: Settings): Promise<void> {
  await compare(" `asTyped` and `asColumns`, against the peers' plain values", settings, {
    set: "views",
    own: ["view"],
  });
}

export async function withoutEval(settings: Settings): Promise<void> {
  await compare(", without eval", settings, {
    peers: Object.keys(PEERS).filter((name) => !NEED_EVAL.includes(name)),
    open: (name) => nodeLane(name, ["--disallow-code-generation-from-strings"]),
  });
}

export async function otherShapes(settings: Settings): Promise<void> {
  await compare(" other shapes, with fifty more codecs alive", settings, { set: "others" });
}

export async function limits(settings: Settings): Promise<void> {
  const open: OpenLane = (name) => (name === "Rust" ? rustLane() : nodeLane(name));
  await compare(", beside its limits", settings, { own: ["ours", "Rust", "allocation"], open });
}

export async function onNodeLts(settings: Settings): Promise<void> {
  const binary = binaryOf("node");
  await compare(" on the current Node LTS", settings, { open: (name) => nodeLane(name, [], binary) });
}

export function onChromium(settings: Settings): Promise<void> {
  return inChromium(async (open, version) => void (await compare(` in Chromium ${version}`, settings, { open })));
}

/** Prints a table for each direction. The result is indexed by direction and then by cell. */
async function compare(titleEnd: string, settings: Settings, contest: Contest): Promise<Standing[][]> {
  const { set = "standard", own = ["ours"], peers = Object.keys(PEERS), open } = contest;
  const { runs, directions } = settings;
  const cells = chosenCells(settings, set);
  if (!cells.length) return [];
  const module = import.meta.resolve("../contenders.js");
  const orders = directions.flatMap((direction) =>
    cells.map(({ index }) => ({ module, args: [set, index, direction] })),
  );
  const results = await races([...own, ...peers], orders, runs, open);
  return directions.map((direction) => {
    const times = results.splice(0, cells.length);
    const standings = times.map((cell) => standing(cell, own[0], peers));
    const columns = own.slice(1).flatMap((name) => (name in times[0][0] ? [COLUMNS[name]] : []));
    table(TITLES[direction] + titleEnd, [
      ["Cell", "Ours", "Fastest peer", "Lead", ...columns.map(([heading]) => heading)],
      ...standings.map(({ lead, ours, peer, theirs }, cell) => [
        cells[cell].name,
        duration(ours),
        `${duration(theirs)} (${peer})`,
        ratio(lead),
        ...columns.map(([, entry]) => entry(times[cell], peers)),
      ]),
      ["geometric mean", "", "", ratio(geometricMean(standings.map(({ lead }) => lead)))],
    ]);
    return standings;
  });
}

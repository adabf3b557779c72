// Each workload, decoded and encoded, against the fastest peer.

import * as p from "postcard-wasm";
import { nodeOf } from "../../bindings/schema/node.js";
import { avsc } from "../peers/avsc.js";
import { ours } from "../peers/ours.js";
import type { Peer } from "../peers/peer.js";
import { protobufjs } from "../peers/protobufjs.js";
import { json, msgpackr } from "../peers/schemaless.js";
import { serdePostcardTs } from "../peers/serde-postcard-ts.js";
import { races, type Task } from "../race.js";
import { duration, geometricMean, ratio, table } from "../report.js";
import { standing } from "../standings.js";
import { codecTask, type Direction } from "../tasks.js";
import { cells } from "../workloads.js";

const PEERS: Record<string, Peer> = {
  avsc,
  protobufjs,
  msgpackr: msgpackr({}),
  "msgpackr, bundled strings": msgpackr({ bundleStrings: true }),
  "serde-postcard-ts": serdePostcardTs,
  JSON: json,
};
const NEED_EVAL = ["avsc", "protobufjs"];
const DIRECTIONS: Direction[] = ["decode", "encode"];
const CELLS = cells();

export function task(contender: string, cell: number, direction: Direction): Task | undefined {
  const { schema, values } = CELLS[cell];
  if (contender in PEERS) return codecTask(PEERS[contender](nodeOf(schema, "a cell")), values, direction);
  const codec = p.codec(schema);
  if (contender === "ours") return codecTask(ours(codec), values, direction);
  return direction === "encode" ? { inputs: values, run: codec.encode } : undefined;
}

export async function withEval(runs: number): Promise<void> {
  await compare("", Object.keys(PEERS), runs, []);
}

export async function withoutEval(runs: number): Promise<void> {
  const peers = Object.keys(PEERS).filter((name) => !NEED_EVAL.includes(name));
  await compare(", without eval", peers, runs, ["--disallow-code-generation-from-strings"]);
}

async function compare(remark: string, peers: string[], runs: number, nodeFlags: string[]): Promise<void> {
  const orders = DIRECTIONS.flatMap((direction) =>
    CELLS.map((_, cell) => ({ module: import.meta.url, args: [cell, direction] })),
  );
  const results = await races(["ours", "fresh", ...peers], orders, runs, nodeFlags);
  for (const direction of DIRECTIONS) {
    const times = results.splice(0, CELLS.length);
    const standings = times.map((cell) => standing(cell, "ours", peers));
    const fresh = (cell: number): string[] =>
      direction === "encode" ? [ratio(standing(times[cell], "fresh", peers).lead)] : [];
    table(`${direction === "decode" ? "Decoding" : "Encoding"}${remark}`, [
      ["Cell", "Ours", "Fastest peer", "Lead", ...(direction === "encode" ? ["Lead of `encode`"] : [])],
      ...standings.map(({ lead, ours, peer, theirs }, cell) => [
        CELLS[cell].name,
        duration(ours),
        `${duration(theirs)} (${peer})`,
        ratio(lead),
        ...fresh(cell),
      ]),
      ["geometric mean", "", "", ratio(geometricMean(standings.map(({ lead }) => lead)))],
    ]);
  }
}

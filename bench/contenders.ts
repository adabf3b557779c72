// The task of each contender in a cell. This runs in Node and in a page.

import * as p from "postcard-wasm";
import { type Node, nodeOf } from "../bindings/schema/node.js";
import { allocation } from "./peers/allocation.js";
import { ours } from "./peers/ours.js";
import type { Peer } from "./peers/peer.js";
import { json, msgpackr } from "./peers/schemaless.js";
import { serdePostcardTs } from "./peers/serde-postcard-ts.js";
import type { Task } from "./race.js";
import { codecTask, type Direction } from "./tasks.js";
import { backgroundCells, type Cell, type CellSet, cellsOf } from "./workloads.js";

/** A peer is imported only when it is used, because avsc's import alone throws in the lanes that forbid eval. */
export const PEERS: Record<string, () => Peer | Promise<Peer>> = {
  avsc: async () => (await import("./peers/avsc.js")).avsc,
  protobufjs: async () => (await import("./peers/protobufjs.js")).protobufjs,
  pbf: async () => (await import("./peers/pbf.js")).pbf,
  msgpackr: () => msgpackr({}),
  "msgpackr, bundled strings": () => msgpackr({ bundleStrings: true }),
  "serde-postcard-ts": () => serdePostcardTs,
  JSON: () => json,
};

export const NEED_EVAL: string[] = ["avsc", "protobufjs", "pbf"];

/** The tasks of `backgroundCells`, kept so that their codecs stay alive. */
const background: Task[] = [];

export async function task(
  contender: string,
  set: CellSet,
  index: number,
  direction: Direction,
): Promise<Task | undefined> {
  const cell = cellsOf(set)[index];
  const { schema, values } = cell;
  const typeOf = (of: Cell): Node => nodeOf(of.schema, "a cell");
  if (contender === "allocation") return direction === "decode" ? allocation(typeOf(cell), values) : undefined;
  if (contender === "fresh")
    return direction === "encode" ? { inputs: values, run: p.codec(schema).encode } : undefined;
  if (contender === "view") return viewTask(cell, direction);

  const peer = await PEERS[contender]?.();
  const taskOf = (of: Cell, way: Direction): Task =>
    codecTask(peer ? peer(typeOf(of)) : ours(p.codec(of.schema)), of.values, way);
  if (set === "others" && !background.length)
    background.push(...backgroundCells().flatMap((of) => [taskOf(of, "decode"), taskOf(of, "encode")].map(warmUp)));
  return taskOf(cell, direction);
}

/** Runs a task until V8 has optimised it, and has seen its types in the code that all tasks share. */
function warmUp(cold: Task): Task {
  for (let pass = 0; pass < 300; pass++) for (const input of cold.inputs) cold.run(input as never);
  return cold;
}

/** The same bytes, as a typed array or as columns. */
function viewTask({ schema, values }: Cell, direction: Direction): Task {
  const { item } = nodeOf(schema, "a cell") as Node & { kind: "seq" };
  const codec = p.codec<unknown>(item.kind === "struct" ? p.asColumns(schema as never) : p.asTyped(schema as never));
  const bytes = p.codec(schema).encode(values[0]);
  const viewed = codec.decode(bytes);
  if (codec.encode(viewed).join() !== bytes.join()) throw new Error("a view changed the bytes");
  return codecTask(ours(codec), [viewed], direction);
}

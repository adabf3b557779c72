// The workloads in standard MessagePack and CBOR. Every contender writes structs as maps and variants as
// serde does, so all send the same keys.

import { deepStrictEqual } from "node:assert";
import * as cbor from "postcard-wasm/cbor";
import * as msgpack from "postcard-wasm/msgpack";
import { nodeOf } from "../../bindings/schema/node.js";
import { ours } from "../peers/ours.js";
import { type Peer, reshape } from "../peers/peer.js";
import { cborX, msgpackr, officialMsgpack } from "../peers/schemaless.js";
import { races, type Task } from "../race.js";
import { duration, geometricMean, ratio, table } from "../report.js";
import { chosenCells, isChosen, type Settings } from "../settings.js";
import { standing } from "../standings.js";
import { codecTask, type Direction } from "../tasks.js";
import { cellsOf, records, telemetry } from "../workloads.js";

type Name = "MessagePack" | "CBOR";

const ENTRIES = { MessagePack: msgpack, CBOR: cbor as unknown as typeof msgpack };
const PEERS: Record<Name, Record<string, Peer>> = {
  MessagePack: { msgpackr: msgpackr({ useRecords: false }), "@msgpack/msgpack": officialMsgpack },
  CBOR: { "cbor-x": cborX },
};
const OURS = ["with a schema", "without"];
const CELLS = cellsOf("standard");

export function task(contender: string, name: Name, cell: number | "query", direction: Direction): Task | undefined {
  if (cell === "query") return queryTask(contender, name);
  const [format, peer] = [ENTRIES[name], PEERS[name][contender]];
  const { schema, values } = CELLS[cell];
  if (contender === "with a schema")
    return codecTask(ours(format.codec(schema, { structs: "map" })), values, direction);
  const type = nodeOf(schema, "a cell");
  const plain = values.map((value) => reshape(type, value, (tag, body, inner) => (inner ? { [tag]: body } : tag)));
  return codecTask(peer ? peer(type) : ours(format.codec()), plain, direction);
}

/** One field of each of 10,000 records. All but the lane of a schema decode the whole message to get it. */
function queryTask(contender: string, name: Name): Task {
  const [format, peer] = [ENTRIES[name], PEERS[name][contender]];
  const rows = records(telemetry, 10_000);
  const inputs = [Buffer.from(format.encode(rows))];
  deepStrictEqual(
    format.query(inputs[0], "*.battery"),
    rows.map(({ battery }) => battery),
  );
  if (contender === "with a schema") return { inputs, run: (bytes) => format.query(bytes, "*.battery") };
  return {
    inputs,
    run: peer ? peer({ kind: "unit" }).decode : (bytes) => format.decode(bytes),
  };
}

export async function formatSuite(name: Name, settings: Settings): Promise<void> {
  const peers = Object.keys(PEERS[name]);
  const { runs, directions } = settings;
  const cells = chosenCells(settings, "standard");
  if (!cells.length) return;
  const all: unknown[][] = directions.flatMap((direction) => cells.map(({ index }) => [name, index, direction]));
  const withQuery = directions.includes("decode") && isChosen(settings, "telemetry, 10,000");
  if (withQuery) all.push([name, "query"]);
  const results = await races(
    [...OURS, ...peers],
    all.map((args) => ({ module: import.meta.url, args })),
    runs,
  );
  for (const direction of directions) {
    const rows = results.splice(0, cells.length).map((times) => OURS.map((own) => standing(times, own, peers)));
    table(`${name}, ${direction === "decode" ? "decoding" : "encoding"}`, [
      ["Cell", "Fastest peer", "Lead with a schema", "Lead without"],
      ...rows.map((row, cell) => [
        cells[cell].name,
        `${duration(row[0].theirs)} (${row[0].peer})`,
        ...row.map(({ lead }) => ratio(lead)),
      ]),
      ["geometric mean", "", ...OURS.map((_, index) => ratio(geometricMean(rows.map((row) => row[index].lead))))],
    ]);
  }
  if (!withQuery) return;
  const [own, theirs] = [["without"], peers].map((others) => standing(results[0], OURS[0], others));
  table("A query for one field of 10,000 records", [
    ["Against a full decode by", "Its time", "Lead"],
    ["us", duration(own.theirs), ratio(own.lead)],
    [theirs.peer, duration(theirs.theirs), ratio(theirs.lead)],
  ]);
}

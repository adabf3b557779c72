// See heaps.ts.

import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { pool } from "postcard-wasm/worker";

if (process.argv[2] === "false") p.init({ eval: false });

const range = (count, key) => Array.from({ length: count }, (_, index) => key(index));
const KEYS = {
  one: [1000],
  small: [50],
  huge: [4294967294],
  steps: [0, 900, 1800],
  mixed: ["name", 700, "x"],
  dense: range(100, (index) => index),
  falling: range(100, (index) => 99 - index),
  "dense, then far": [...range(20, (index) => index), 1000, 2500],
};

async function heapOf(make) {
  const used = () => {
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  globalThis.kept = await make();
  const held = used();
  globalThis.kept = undefined;
  // The promise that gave the value holds it until the next task.
  await new Promise(setImmediate);
  return held - used();
}

const schema = p.seq(p.asObject(p.map(p.string, p.u8)));
const [codec, typed, any] = [p.codec(schema), msgpack.codec(schema), msgpack.codec()];
const workers = pool({ size: 1 });
const heaps = [];
for (const [keys, list] of Object.entries(KEYS)) {
  const map = new Map(list.map((key) => [String(key), 1]));
  const rows = new Array(Math.min(5000, Math.floor(100_000 / list.length))).fill(map);
  const [bytes, packed] = [p.codec(p.seq(p.map(p.string, p.u8))).encode(rows), msgpack.encode(rows)];
  const text = JSON.stringify(rows.map(Object.fromEntries));
  const json = await heapOf(() => JSON.parse(text));
  const ways = {
    asObject: () => codec.decode(bytes),
    "msgpack with a schema": () => typed.decode(packed),
    msgpack: () => msgpack.decode(packed),
    query: () => msgpack.query(packed, "*"),
    pool: () => workers.decode(codec, bytes),
    "msgpack in the pool": () => workers.decode(any, packed),
  };
  for (const [way, make] of Object.entries(ways)) heaps.push({ keys, way, ratio: (await heapOf(make)) / json });
}
console.log(JSON.stringify(heaps));

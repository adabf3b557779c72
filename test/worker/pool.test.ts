import { getEventListeners } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { pool } from "postcard-wasm/worker";
import { afterAll, describe, expect, test } from "vitest";
import { folderWith } from "../cli/run.js";
import { bytes, failure } from "../hex.js";
import { outcomeOf } from "../random/compare.js";
import { optionsOf } from "../random/model.js";
import { inNode } from "../subprocess.js";

const workers = pool({ size: 2 });
afterAll(workers.close);

const Row = p.struct({ id: p.u32, on: p.bool, name: p.option(p.string) });
const rows = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, on: id % 3 === 0, name: id % 5 ? `né${id}` : null }));
const caught = (promise) => promise.catch((error) => ({ error }));
const facts = ({ error }) => [error.constructor, error.code, error.path, error.offset, error.message];

test("results and errors are the codec's own, on the Rust crate's good and damaged bytes", async () => {
  for (const line of readFileSync("test/vectors/rust.jsonl", "utf8").trimEnd().split("\n")) {
    const { schema, options, encoded, inputs } = JSON.parse(line);
    const codec = p.codec(p.schemaFromJson(schema), optionsOf(options));
    for (const [method, hex] of [
      ["decode", encoded[0]],
      ["decode", inputs[0]],
      ["decodeAll", encoded.join("") + inputs[1]],
    ]) {
      const [there, here] = [
        await caught(workers[method](codec, bytes(hex))),
        outcomeOf(() => codec[method](bytes(hex))),
      ];
      if (here?.error) expect(facts(there)).toEqual(facts(here));
      else expect(there).toEqual(here);
    }
  }
});

test("a large value of every kind is built in slices, between which other tasks run", async () => {
  const Big = p.struct({
    rows: p.option(p.option(p.seq(Row))),
    columns: p.asColumns(p.seq(Row)),
    nested: p.tuple([p.enum({ A: null, B: p.array(p.seq(p.u16), 2) }), p.bytes, p.asTyped(p.seq(p.i32))]),
    map: p.transform(p.map(p.u32, p.string), { decode: (map) => [map], encode: ([map]) => map }),
    object: p.asObject(p.map(p.string, p.u8)),
    next: p.option(p.lazy(() => Big)),
  });
  const count = 20_000;
  const level = (next) => ({
    rows: { some: rows(count) },
    columns: p.codec(p.asColumns(p.seq(Row))).decode(p.codec(p.seq(Row)).encode(rows(count))),
    nested: [
      { tag: "B", value: [new Array(count).fill(300), []] },
      new Uint8Array(3e6).fill(7),
      new Int32Array(1e6).fill(-5),
    ],
    map: [new Map(rows(count).map(({ id }) => [id, `${id}`]))],
    object: Object.fromEntries(rows(count).map(({ id }) => [id ? `k${id}` : "__proto__", 1])),
    next,
  });
  const codec = p.codec(Big);
  const input = codec.encode(level(level(null)));
  expect(Buffer.from(codec.encode(await workers.decode(codec, input))).equals(input)).toBe(true);

  let ticks = 0;
  const ticksSeen = new Set();
  const timer = setInterval(() => ticks++, 1);
  const Noting = p.transform(p.u8, { decode: () => ticksSeen.add(ticks).size, encode: Number });
  await workers.decode(p.codec(p.array(Noting, 5e6)), new Uint8Array(5e6));
  clearInterval(timer);
  expect(ticksSeen.size).toBeGreaterThan(1);
});

describe("decodeAll on frames", () => {
  const codec = p.codec(Row, { cobs: true, crc: p.CRC_16_USB });
  const values = rows(300_000);
  const input = Buffer.concat(values.map(codec.encode));

  test("keeps their order across the pool", async () => {
    expect(JSON.stringify(await workers.decodeAll(codec, input)) === JSON.stringify(values)).toBe(true);
    expect(await workers.decodeAll(codec, bytes(""))).toEqual([]);
  });

  test("reports the first bad one, by its offset in the whole input", async () => {
    const damaged = Buffer.from(input);
    for (const at of [2_500_000, 4_000_000]) damaged[at] = (damaged[at] % 255) + 1;
    expect(facts(await caught(workers.decodeAll(codec, damaged)))).toEqual(
      facts({ error: failure(() => codec.decodeAll(damaged)) }),
    );
  });
});

test("a transform runs on the caller's side, and what it throws has a path and an offset", async () => {
  const Half = p.transform(p.u8, { decode: (value) => BigInt(value / 2), encode: Number });
  const codec = p.codec(p.map(p.string, Half));
  for (const [method, hex] of [
    ["decode", "02 01 61 02 01 62 03"],
    ["decodeAll", "00 02 01 61 02 01 62 03"],
  ]) {
    const there = await caught(workers[method](codec, bytes(hex), { transfer: true }));
    expect(facts(there)).toEqual(facts({ error: failure(() => codec[method](bytes(hex))) }));
    expect([there.error.path, there.error.cause.name]).toEqual([["b"], "RangeError"]);
  }
});

test("input is intact unless it is transferred, and a view of a larger buffer is never detached", async () => {
  const codec = p.codec(p.u8, { cobs: true });
  const [kept, given, larger] = [bytes("02 07 00"), bytes("02 07 00"), bytes("ff 02 07 00")];
  const calls = [
    workers.decode(codec, kept),
    workers.decode(codec, given, { transfer: true }),
    workers.decode(codec, larger.subarray(1), { transfer: true }),
  ];
  expect(await Promise.all(calls)).toEqual([7, 7, 7]);
  expect([kept, given.length, larger]).toEqual([bytes("02 07 00"), 0, bytes("ff 02 07 00")]);
});

test("a signal cancels a call that is waiting, running or being built, and spares the others", async () => {
  const single = pool({ size: 1 });
  const codec = p.codec(p.u8);
  const [running, waiting, building] = [new AbortController(), new AbortController(), new AbortController()];
  const Stopping = p.transform(p.u8, { decode: () => building.abort("building"), encode: Number });
  const calls = [
    single.decode(codec, bytes("01"), { signal: running.signal, transfer: true }),
    single.decode(codec, bytes("02"), { signal: waiting.signal, transfer: true }),
    single.decode(p.codec(p.array(Stopping, 1e5)), new Uint8Array(1e5), { signal: building.signal }),
    single.decode(codec, bytes("04"), { signal: AbortSignal.abort("before") }),
    single.decode(codec, bytes("05")),
  ].map(caught);
  waiting.abort("waiting");
  running.abort("running");
  expect(await Promise.all(calls)).toEqual([
    ...["running", "waiting", "building", "before"].map((error) => ({ error })),
    5,
  ]);
  expect(getEventListeners(running.signal, "abort")).toEqual([]);
  await single.close();
});

test("a worker that dies rejects its call, and is replaced", async () => {
  const script = readFileSync(new URL(import.meta.resolve("postcard-wasm/worker-script.js")), "utf8");
  const mortal = `process.getBuiltinModule("worker_threads").parentPort.on("message", ({ input }) => input.byteLength === 2 && process.exit(3));`;
  const single = pool({ size: 1, url: resolve(folderWith({ "mortal.js": mortal + script }), "mortal.js") });
  const [died, lived] = await Promise.all(
    ["01 01", "07"].map((hex) => caught(single.decode(p.codec(p.u8), bytes(hex)))),
  );
  expect([died.error.message, lived]).toEqual(["a postcard worker ended with code 3", 7]);
  await single.close();
});

test("close rejects calls that are running, and any later ones", async () => {
  const closing = pool();
  const call = () => caught(closing.decode(p.codec(p.u8), bytes("07")));
  const before = call();
  await closing.close();
  expect([(await before).error.message, (await call()).error.message]).toEqual(
    new Array(2).fill("the worker pool is closed"),
  );
});

test("an idle pool does not keep Node alive", () => {
  const run = () => globalThis.pool().decode(p.codec(p.u8), Uint8Array.of(7));
  expect(inNode(run, { before: 'globalThis.pool = (await import("postcard-wasm/worker")).pool' })).toBe(7);
});

test("MessagePack shares the pool, with a schema and without, and errors keep their place", async () => {
  const workers = pool({ size: 1 });
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, name: `é${id}` }));
  const value = { rows, index: new Map(rows.map(({ id }) => [id, [new Date(id)]])) };
  const refusing = { type: 1, matches: () => false, encode: Uint8Array.of, decode: () => JSON.parse("?") };
  const [any, typed] = [
    msgpack.codec(undefined, { extensions: [refusing] }),
    msgpack.codec(p.seq(p.struct({ id: p.u16, name: p.string }))),
  ];
  expect(await workers.decode(any, any.encode(value))).toEqual(value);
  expect(await workers.decode(p.codec(p.u8), Uint8Array.of(7))).toBe(7);
  expect(await workers.decodeAll(typed, any.encode(rows))).toEqual([rows]);
  const bad = [
    [typed, [...rows, { id: "x" }]],
    [any, { rows, last: [new msgpack.Ext(1, bytes(""))] }],
    [any, { rows, last: [new msgpack.Raw(bytes("c7 00 ff"))] }],
  ];
  for (const [codec, wrong] of bad) {
    const input = any.encode(wrong);
    const { message, path } = failure(() => codec.decode(input));
    expect([path.length, await workers.decode(codec, input).catch((error) => error.message)]).toEqual([2, message]);
  }
  await workers.close();
});

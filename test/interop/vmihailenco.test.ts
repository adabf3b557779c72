// Zero values, times and interned strings, against Go's vmihailenco/msgpack.

import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { expect, test } from "vitest";
import { bytes, failure } from "../hex.js";
import { seeded } from "../random/generate.js";
import { ask, goProgram } from "./peer.js";

const askGo = (requests) => ask(goProgram(), requests, ["vmihailenco"]);
const toHex = (all) => Buffer.from(all).toString("hex");
const omitEmpty = (type, key) => p.field(type, { key, omitDefault: true });

const Inner = p.struct({ Level: p.i16, Name: p.string });
const fields = {
  Id: p.u8,
  At: p.timestamp,
  Tags: p.seq(p.string),
  Blob: p.bytes,
  Table: p.asObject(p.map(p.string, p.string)),
  Inner: p.option(Inner),
  Grid: p.array(p.i32, 2),
  Note: omitEmpty(p.string, "note"),
  Count: omitEmpty(p.asNumber(p.i64), "count"),
  Seen: omitEmpty(p.timestamp, "seen"),
  List: omitEmpty(p.seq(Inner), "list"),
};
const Records = p.seq(p.struct(fields));
const YEAR_ONE = new Date("0001-01-01T00:00Z");

/** Go's JSON has null for a nil slice or map, and base64 for bytes. */
function fromGo(record) {
  const { At, Seen, Tags, Blob, Table, List } = record;
  const blob = new Uint8Array(Buffer.from(Blob ?? "", "base64"));
  return {
    ...record,
    At: new Date(At),
    Seen: new Date(Seen),
    Tags: Tags ?? [],
    Blob: blob,
    Table: Table ?? {},
    List: List ?? [],
  };
}

function randomRecord(random, words) {
  const word = () =>
    random.pick(["", "ab", "Tags", "é€", `word ${random.between(0, words)}`, `word ${random.between(0, words)}`]);
  const inner = () => ({ Level: random.between(-300, 300), Name: word() });
  const time = () => new Date(random.between(-2e9, 2e9) * random.pick([1000, 1001, 20_001])).toISOString();
  const some = (make) => random.list(random.between(0, 4), make);
  const all = {
    Id: random.between(0, 255),
    At: time(),
    Tags: some(word),
    Blob: "AP8=",
    Table: Object.fromEntries(some(() => [word(), word()])),
    Inner: inner(),
    Grid: [random.between(0, 70_000), -1],
    Note: word(),
    Count: random.between(-5, 5),
    Seen: time(),
    List: some(inner),
  };
  return Object.fromEntries(Object.entries(all).filter(() => !random.oneIn(3)));
}

test.for([false, true])("random records go both ways (interned: %s)", (interned) => {
  const random = seeded(Number(interned));
  const batches = random.list(200, (index) =>
    random.list(index ? random.between(1, 6) : 400, () => randomRecord(random, index ? 5 : 900)),
  );
  const answers = askGo(batches.map((value) => ({ value, interned })));
  const codec = msgpack.codec(Records, { structs: "map", zeroValues: true, interned });
  const values = answers.map(({ encoded }) => codec.decode(bytes(encoded)));
  expect(values).toEqual(answers.map(({ value }) => value.map(fromGo)));

  const echoes = askGo(values.map((value) => ({ input: toHex(codec.encode(value)), interned })));
  expect(echoes.map(({ value, error }) => error ?? value.map(fromGo))).toEqual(values);
  const keysIn = (hex) => msgpack.decode(bytes(hex), { interned }).map(Object.keys);
  expect(values.map((value) => keysIn(toHex(codec.encode(value))))).toEqual(
    answers.map(({ encoded }) => keysIn(encoded)),
  );
});

test("interned bytes are Go's own, past a full table too", () => {
  const tags = Array.from({ length: 70_000 }, (_, index) => `tag ${index}`);
  const value = [{ Tags: [...tags, ...tags.filter((_, index) => index % 97 === 0)] }, { Tags: ["Tags", "tag 1"] }];
  const [plain, interned] = askGo([{ value }, { value, interned: true }]).map(({ encoded }) => bytes(encoded));
  expect(interned.length).toBeLessThan(plain.length);
  expect(msgpack.decode(interned, { interned: true })).toEqual(msgpack.decode(plain));
  // Go keeps the width of an integer, so its plain bytes are embedded as they are.
  expect(toHex(msgpack.encode(new msgpack.Raw(plain), { interned: true }))).toBe(toHex(interned));
  expect(msgpack.query(interned, "1.Tags.*", { interned: true })).toEqual(["Tags", "tag 1"]);
});

test("without zeroValues, Go's nil slice is an error", () => {
  const [{ encoded }] = askGo([{ value: [{}] }]);
  const Tagged = p.seq(p.struct({ At: p.timestamp, Tags: p.seq(p.string) }));
  expect(failure(() => msgpack.codec(Tagged).decode(bytes(encoded))).path).toEqual([0, "Tags"]);
  expect(msgpack.codec(Tagged, { zeroValues: true }).decode(bytes(encoded))).toEqual([{ At: YEAR_ONE, Tags: [] }]);
});

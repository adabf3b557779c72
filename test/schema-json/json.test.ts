import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { bytes, failure } from "../hex.js";
import { outcomeOf } from "../random/compare.js";
import { randomSchema, randomValue, seeded } from "../random/generate.js";
import { toJs } from "../random/model.js";

const stored = (schema) => p.schemaFromJson(JSON.stringify(p.schemaToJson(schema)));

test("version 1 is written and read as docs/reference/schema-json.md says", () => {
  const Node = p.struct({
    id: p.asNumber(p.fixint(p.u64, "be")),
    name: p.bounded(p.string, 8),
    state: p.result(p.struct(null), p.enum({ A: null, B: p.char, C: [p.u8], D: { x: p.bool } })),
    next: p.option(p.lazy(() => Node)),
  });
  const variants = [
    { name: "A" },
    { name: "B", inner: "char" },
    { name: "C", items: ["u8"] },
    { name: "D", fields: [{ name: "x", type: "bool" }] },
  ];
  const fields = [
    { name: "id", type: { kind: "u64", order: "be", view: "number" } },
    { name: "name", type: { kind: "string", max: 8 } },
    { name: "state", type: { kind: "result", ok: { kind: "struct" }, error: { kind: "enum", variants } } },
    { name: "next", type: { kind: "option", inner: { ref: "T1" } } },
  ];
  const json = { postcardSchema: 1, root: { ref: "T1" }, types: { T1: { kind: "struct", fields } } };
  expect(p.schemaToJson(Node)).toEqual(json);
  expect(p.codec(p.schemaFromJson(json)).decode(bytes("00 00 00 00 00 00 01 00 01 61 01 02 07 00"))).toEqual({
    id: 256,
    name: "a",
    state: { tag: "Err", value: { tag: "C", value: [7] } },
    next: null,
  });
});

test("any schema comes back with the same JSON, bytes and values", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const random = seeded(seed);
    const json = randomSchema(random);
    const value = toJs(json, randomValue(random, json));
    const schema = p.schemaFromJson(json);
    deepStrictEqual(p.schemaToJson(stored(schema)), p.schemaToJson(schema));
    deepStrictEqual(p.codec(stored(schema)).decode(p.codec(schema).encode(value)), value);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a type that is used twice is written once", () => {
  const doubled = Array.from({ length: 100 }).reduce((half) => p.tuple([half, half]), p.u8);
  expect(JSON.stringify(p.schemaToJson(stored(doubled))).length).toBeLessThan(10_000);
});

test("a transform cannot be stored", () => {
  expect(failure(() => p.schemaToJson(p.seq(p.transform(p.u8, { decode: String, encode: Number })))).code).toBe(
    "BadSchema",
  );
});

test("text may start with a byte-order mark", () => {
  expect(p.schemaFromJson('\ufeff{"postcardSchema": 1,\r\n"root": "u8"}')).toEqual(p.u8);
});

test.for([
  ["{", [], "expected JSON"],
  [{ root: "u8" }, [], "postcardSchema"],
  [{ postcardSchema: 3, root: "u8" }, [], "found 3"],
  [{ postcardSchema: 1, root: "rest" }, ["root"], '"postcardSchema": 2'],
  [{ postcardSchema: 1 }, ["root"], "an object"],
  [{ postcardSchema: 1, root: { kind: "seq", item: "u7" } }, ["root", "item"], '"u7"'],
  [{ postcardSchema: 1, root: { kind: "seq", itm: "u8" } }, ["root"], '"itm"'],
  [{ postcardSchema: 1, root: { kind: "list", item: "u8" } }, ["root"], '"list"'],
  [{ postcardSchema: 1, root: { kind: "string", maximum: 3 } }, ["root"], '"maximum"'],
  [{ postcardSchema: 1, root: { kind: "u8", view: "constructor" } }, ["root"], "view"],
  [{ postcardSchema: 1, root: { ref: "toString" } }, ["root"], "a name in types"],
  [{ postcardSchema: 1, root: { ref: "A" }, types: { A: { ref: "A" } } }, [], "itself"],
  [{ postcardSchema: 1, root: { ref: "A" }, types: { A: { kind: "array", item: "u8" } } }, ["types", "A"], "length"],
  [
    { postcardSchema: 1, root: { kind: "enum", variants: [{ name: "A" }, { name: "A" }] } },
    ["root", "variants", 1],
    "twice",
  ],
  [{ postcardSchema: 1, root: { kind: "struct", inner: "u8", items: [] } }, ["root"], "one body"],
])("bad JSON is BadSchema, with the place: %#", ([json, path, words]) => {
  const error = failure(() => p.schemaFromJson(json));
  expect(error).toMatchObject({ code: "BadSchema", path });
  expect(error.message).toContain(words);
});

const LEVELS = {
  option: p.option,
  seq: p.seq,
  array: (inner) => p.array(inner, 1),
  tuple: (inner) => p.tuple([inner]),
  map: (inner) => p.map(p.u8, inner),
  result: (inner) => p.result(p.u8, inner),
  newtype: p.struct,
  struct: (inner) => p.struct({ inner }),
  "newtype variant": (inner) => p.enum({ A: inner }),
  "struct variant": (inner) => p.enum({ A: { inner } }),
  "shared field": (inner) => p.struct({ first: inner, second: inner }),
  "shared variant": (inner) => p.enum({ A: inner, B: { inner } }),
  "recursive struct": (inner) => {
    const self = p.struct({ inner, next: p.option(p.lazy(() => self)) });
    return self;
  },
};

test.for(Object.keys(LEVELS))("the deepest schema that a codec accepts is read back: %s", (kind) => {
  // The first `u8` lets the innermost one lie a level deeper, since it has been met.
  const nested = (depth) => p.tuple([p.u8, Array.from({ length: depth }).reduce((inner) => LEVELS[kind](inner), p.u8)]);
  const isAccepted = (depth) => !outcomeOf(() => p.schemaToJson(nested(depth))).error;
  const depth = [513, 512, 511, 510, 509, 508, 256, 255].find(isAccepted);
  expect(failure(() => p.codec(nested(depth + 1))).code).toBe("BadSchema");
  const text = JSON.stringify(p.schemaToJson(nested(depth)));
  expect(JSON.stringify(p.schemaToJson(p.schemaFromJson(text)))).toBe(text);
});

test("a deep recursive type is read back where its lazy is also used deep inside another", () => {
  const deep = (inner) => Array.from({ length: 300 }).reduce((item) => p.seq(item), inner);
  const self = p.lazy(() => Deep);
  const Deep = deep(self);
  const schema = p.tuple([Deep, deep(self)]);
  expect(p.codec(stored(schema)).decode(bytes("01 00 00"))).toEqual([[[]], []]);
  expect(JSON.stringify(p.schemaToJson(stored(schema)))).toBe(JSON.stringify(p.schemaToJson(schema)));
});

test("an endless chain of refs, and data that holds itself, are refused", () => {
  const types = Object.fromEntries(
    Array.from({ length: 50_000 }, (_, index) => [`T${index}`, { ref: `T${index + 1}` }]),
  );
  const root = { kind: "seq" };
  root.item = root;
  for (const json of [{ root: { ref: "T0" }, types }, { root }]) {
    expect(failure(() => p.schemaFromJson({ postcardSchema: 1, ...json })).message).toMatch(
      /^BadSchema.*levels of JSON/,
    );
  }
});

test("JSON that nests absurdly is refused", () => {
  for (const [open, close] of [
    ['{"kind":"seq","item":', "}"],
    ['{"kind":"enum","variants":[{"name":"a","fields":[{"name":"b","type":', "}]}]}"],
  ]) {
    const text = `{"postcardSchema":1,"root":${open.repeat(50_000)}"u8"${close.repeat(50_000)}}`;
    expect(failure(() => p.schemaFromJson(text)).code).toBe("BadSchema");
  }
});

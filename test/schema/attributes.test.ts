import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { expect, test } from "vitest";
import { bytes, failure } from "../hex.js";

const viaText = (schema) => p.schemaFromJson(JSON.stringify(p.schemaToJson(schema)));

test.for([
  [() => p.option(p.field(p.u8, { default: 1 })), "p.field directly in a struct's"],
  [() => p.struct(p.field(p.u8, {})), "p.field directly in a struct's"],
  [() => p.field(p.u8, { alias: ["a"] }), 'found "alias"'],
  [() => p.field(p.u8, { aliases: "a" }), "an array of strings"],
  [() => p.field(p.u8, { key: 1.5 }), "an integer or a string"],
  [() => p.field(p.u8, { default: 1, required: true }), "left out where required is set"],
  [() => p.struct({ a: p.field(p.u8, { key: 1 }), b: p.field(p.u8, { key: 1 }) }), "found 1 twice"],
  [() => p.struct({ a: p.field(p.u8, { key: "b" }), b: p.u8 }), 'found "b" twice'],
  [() => p.struct([p.u8], { as: "map" }), "named fields"],
  [() => p.enum({ A: p.u8 }, { other: "A" }), "a unit variant"],
  [() => p.enum({ A: null }, { other: "B" }), "a unit variant"],
  [() => p.enum({ A: null }, { content: "c" }), "tag to be a string"],
  [() => p.enum({ A: null }, { tag: "c", content: "c" }), "other than the tag"],
  [() => p.enum({ A: null }, { aliases: { B: ["C"] } }), 'found "B"'],
])("case %# is no schema", ([make, words]) => {
  expect(failure(make)).toMatchObject({ code: "BadSchema", message: expect.stringContaining(words) });
});

test("the constructors still serve as the callback of map", () => {
  expect([[{ a: p.u8 }].map(p.struct), [{ A: null }].map(p.enum)]).toEqual([
    [p.struct({ a: p.u8 })],
    [p.enum({ A: null })],
  ]);
});

test("no attribute changes a postcard-rpc key or postcard's bytes", () => {
  const [plain, marked] = [false, true].map((isMarked) =>
    p.struct(
      {
        a: isMarked ? p.field(p.u8, { default: 1, aliases: ["b"], key: 7 }) : p.u8,
        e: p.enum({ A: null, B: null }, isMarked ? { other: "B", keys: { A: "a" } } : {}),
      },
      isMarked ? { as: "map", unknownFields: "refuse" } : {},
    ),
  );
  expect(rpc.topic("t", marked).key).toEqual(rpc.topic("t", plain).key);
  expect(p.codec(marked).encode({ a: 5, e: { tag: "B" } })).toEqual(bytes("05 01"));
});

test("only a schema that uses an attribute is stored as version 2", () => {
  const versionOf = (schema) => p.schemaToJson(schema).postcardSchema;
  const field = (options) => p.struct({ a: p.field(p.option(p.u8), options) });
  expect([field({}), field({ aliases: [], omitDefault: false }), p.enum({ A: null }, {})].map(versionOf)).toEqual([
    1, 1, 1,
  ]);
  const marked = [
    ...[{ default: null }, { aliases: ["b"] }, { key: 0 }, { omitDefault: true }, { required: true }].map(field),
    ...[{ other: "A" }, { tag: "t" }, { aliases: { A: ["B"] } }].map((options) => p.enum({ A: null }, options)),
    p.struct([p.field(p.u8, { default: 0 })]),
    p.struct({}, { as: "array" }),
    p.any,
    p.seq(p.timestamp),
  ];
  for (const schema of marked) {
    const stored = p.schemaToJson(schema);
    expect([stored.postcardSchema, p.schemaToJson(viaText(schema))]).toEqual([2, stored]);
    expect(failure(() => p.schemaFromJson({ ...stored, postcardSchema: 1 })).code).toBe("BadSchema");
  }
});

test.for([{ $Uint8Array: [256] }, { $bigint: "1.5" }, { $Function: [] }, { $map: [1] }, { $float: "1" }])(
  "the stored default %j is refused",
  (stored) => {
    const root = { kind: "struct", fields: [{ name: "a", type: "bytes", default: stored }] };
    expect(failure(() => p.schemaFromJson({ postcardSchema: 2, root })).path).toEqual(["root", "fields", 0]);
  },
);

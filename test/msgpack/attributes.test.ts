// Expected bytes follow the MessagePack specification. The interop tests have serde's and Go's own.

import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { pool } from "postcard-wasm/worker";
import { expect, onTestFinished, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { receive } from "../random/chunks.js";

const or = (type, value, more) => p.field(type, { default: value, ...more });
const decode = (schema, text, options) => msgpack.codec(schema, options).decode(bytes(text));
const Keyed = p.struct({ a: p.field(p.u8, { key: -2 }), b: p.field(p.option(p.u8), { key: 300 }) }, { as: "map" });
const Inside = p.enum({ Move: { x: p.i16 }, Halt: null }, { tag: "type" });
const Timed = p.struct({ Id: p.u8, At: p.timestamp });

test.for([
  [Keyed, {}, { a: 1, b: 2 }, "82 fe 01 cd 01 2c 02"],
  [Keyed, { omitNone: true }, { a: 1, b: null }, "81 fe 01"],
  [p.struct({ a: p.u8 }, { as: "array" }), { structs: "map" }, { a: 1 }, "91 01"],
  [p.enum({ A: null, B: p.u8 }, { keys: { A: 5, B: -1 } }), {}, { tag: "B", value: 1 }, "81 ff 01"],
  [p.struct({ a: or(p.option(p.u8), 5) }), { structs: "map", omitNone: true }, { a: null }, "81 a1 61 c0"],
  [p.struct({ a: or(p.string, "x", { omitDefault: true }) }), { structs: "map" }, { a: "x" }, "80"],
  [p.struct({ a: or(p.string, "x", { omitDefault: true }) }), { structs: "map" }, { a: "xy" }, "81 a1 61 a2 78 79"],
  [p.struct([p.u8, or(p.bool, true, { omitDefault: true })]), {}, [1, true], "91 01"],
  [p.struct({ a: or(p.u8, 0, { omitDefault: true }), b: p.u8 }), {}, { a: 0, b: 1 }, "92 00 01"],
  [Timed, {}, { Id: 1, At: new Date(1.7e12) }, "92 01 d6 ff 65 53 f1 00"],
  [p.tuple([p.any, p.option(p.any), p.u8]), {}, [{ a: [1, "é"] }, null, 2], "93 81 a1 61 92 01 a2 c3 a9 c0 02"],
  [p.seq(p.any), { floats: "always", omitUndefined: true }, [1], "91 cb 3f f0 00 00 00 00 00 00"],
  [
    p.map(p.string, p.any),
    { sortKeys: true },
    new Map([
      ["b", { y: 1, x: 2 }],
      ["a", 0],
    ]),
    "82 a1 61 00 a1 62 82 a1 78 02 a1 79 01",
  ],
  [
    p.seq(p.struct({ key: p.string })),
    { structs: "map", interned: true },
    [{ key: "key" }, { key: "val" }],
    "92 81 a3 6b 65 79 d4 80 00 81 d4 80 00 a3 76 61 6c",
  ],
  [
    p.asColumns(p.seq(p.struct({ a: or(p.u16, 7, { omitDefault: true }), b: p.u8 }))),
    { structs: "map" },
    { a: Uint16Array.of(7, 8), b: Uint8Array.of(1, 2) },
    "92 81 a1 62 01 82 a1 61 08 a1 62 02",
  ],
])("case %# is written and read", ([schema, options, value, text]) => {
  expect(hex(msgpack.codec(schema, options).encode(value))).toBe(text);
  expect(decode(schema, text, options)).toEqual(value);
});

test.for([
  [Keyed, "82 a1 62 02 d0 fe 01", {}, { a: 1, b: 2 }],
  [Keyed, "82 01 07 fe 01", {}, { a: 1, b: null }],
  [Timed, "82 a2 49 64 cc 01 a2 41 74 d6 ff 65 53 f1 00", {}, { Id: 1, At: new Date(1.7e12) }],
  [p.struct({ a: p.u8 }, { unknownFields: "refuse" }), "82 a1 61 01 a1 62 02", { unknownFields: "skip" }, { a: 1 }],
  [
    p.struct({ Id: p.u8, Tags: p.seq(p.string) }),
    "82 a2 49 64 cc 01 a4 54 61 67 73 c0",
    { zeroValues: true },
    { Id: 1, Tags: [] },
  ],
  [
    p.tuple([
      p.struct({ a: p.array(p.tuple([p.bool, p.char]), 2), b: p.any, c: or(p.u8, 4), d: p.struct({ e: p.i128 }) }),
      p.array(p.f32, 1),
      p.u8,
    ]),
    "93 c0 c0 07",
    { zeroValues: true },
    [
      {
        a: [
          [false, "\0"],
          [false, "\0"],
        ],
        b: null,
        c: 4,
        d: { e: 0n },
      },
      [0],
      7,
    ],
  ],
  [
    p.struct({ a: p.string, b: p.char }),
    "83 a1 3f a3 e2 82 ac a1 62 d4 80 00 a1 61 d4 80 00",
    { interned: true },
    { a: "€", b: "€" },
  ],
])("case %# is read from another form", ([schema, text, options, value]) => {
  expect(decode(schema, text, options)).toEqual(value);
});

test.for([
  [p.seq(Inside), "91 81 a1 78 05", {}, 'BadValue in [0] at offset 1: expected a map or an array with the tag "type"'],
  [Inside, "81 a4 74 79 70 65 a1 3f", {}, 'BadEnum at offset 6: expected a variant among "Move" | "Halt", found "?"'],
  [Inside, "82 a1 78 c3 a4 74 79 70 65 a4 4d 6f 76 65", {}, "BadValue in Move.x at offset 3"],
  [Inside, `82 ${"a4 74 79 70 65 a4 48 61 6c 74 ".repeat(2)}`, {}, 'found "type" twice'],
  [Timed, "92 01 05", {}, "BadValue in At at offset 2: expected a time, found 5"],
  [Timed, "92 01 d4 ff 00", {}, "BadEncoding in At at offset 2"],
  [p.struct({ a: p.any }), "80", {}, "BadValue in a at offset 0: expected a value, found no such field"],
  [p.struct({ a: p.any, b: p.u8 }), "92 81 a1 6b 91 a1 ff 00", {}, "BadUtf8 in a.k[0] at offset 5"],
  [p.struct({ a: p.any, b: p.u8 }), "92 81 a1 6b 91 01 c3", {}, "BadValue in b at offset 6"],
  [p.struct({ a: p.any }), "91 91 91 01", { limits: { maxDepth: 1 } }, "TooDeep in a[0] at offset 2"],
  [p.struct({ a: p.field(p.option(p.u8), { required: true }) }), "80", { zeroValues: true }, "found no such field"],
  [p.struct({ a: Inside }), "80", { zeroValues: true }, "BadValue in a at offset 0"],
  [
    p.struct({ a: or(p.u8, 0, { omitDefault: true }), b: p.option(p.u8) }),
    "91 01",
    {},
    "does not show which were left out",
  ],
  [p.array(p.array(p.u8, 2 ** 20), 2 ** 20), "c0", { zeroValues: true, limits: { maxBytes: 1000 } }, "TooLarge"],
  [undefined, "92 d4 80 00 a3 61 62 63", { interned: true }, "BadEncoding in [0] at offset 1: expected a reference"],
  [undefined, "92 a2 61 62 d4 80 00", { interned: true }, "BadEncoding in [1] at offset 4"],
])("case %# is refused", ([schema, text, options, words]) => {
  expect(failure(() => decode(schema, text, options)).message).toContain(words);
});

test.for([
  [p.enum({ A: p.u8 }, { tag: "t" }), {}, "give the enum a `content` too"],
  [p.enum({ A: { t: p.u8 } }, { tag: "t" }), {}, 'has the key "t"'],
  [p.struct({ a: p.field(p.u8, { omitDefault: true }) }), {}, "give it a default, or set zeroValues"],
  [p.struct({ a: or(p.timestamp, 5) }), {}, 'the default of the field "a" does not fit it'],
  [p.u8, { fillDefaults: true }, 'found "fillDefaults"'],
  [p.u8, { floats: "always" }, '"fixed" or "smallest"'],
])("case %# makes no codec", ([schema, options, words]) => {
  expect(failure(() => msgpack.codec(schema, options))).toMatchObject({
    code: "BadSchema",
    message: expect.stringContaining(words),
  });
});

test("values without a schema can be interned, all floats, and without undefined", () => {
  const interned = "93 a3 61 62 63 a2 61 62 d4 80 00";
  expect(msgpack.decode(bytes(interned), { interned: true })).toEqual(["abc", "ab", "abc"]);
  expect(hex(msgpack.encode(["abc", "ab", "abc"], { interned: true }))).toBe(interned);
  expect(msgpack.decode(bytes(interned))[2]).toEqual(new msgpack.Ext(-128, bytes("00")));
  expect(failure(() => msgpack.encode(new msgpack.Ext(-128, bytes("00")), { interned: true })).code).toBe("BadValue");
  expect(hex(msgpack.encode([1, 2n], { floats: "always" }))).toBe("92 cb 3f f0 00 00 00 00 00 00 02");
  expect(hex(msgpack.encode([{ a: undefined, b: null }, undefined], { omitUndefined: true }))).toBe(
    "92 81 a1 62 c0 c0",
  );
});

test("each message has its own table, though its keys have the same bytes", () => {
  const codec = msgpack.codec(undefined, { interned: true });
  const values = Array.from({ length: 300 }, (_, index) => [`key ${index % 100}`, { [`key ${index % 100}`]: 1 }]);
  const stream = Buffer.concat(values.map(codec.encode));
  expect([codec.decodeAll(stream), receive(codec, stream, () => 3)]).toEqual([values, values]);
});

test("a repeated string counts towards maxBytes each time, in both directions", () => {
  const value = new Array(1000).fill("é".repeat(500));
  const [message, { length }] = [msgpack.encode(value, { interned: true }), msgpack.encode(value)];
  const within = (maxBytes) => msgpack.codec(undefined, { interned: true, limits: { maxBytes } });
  expect([message.length, within(length).decode(message), within(length).encode(value)]).toEqual([
    4003,
    value,
    message,
  ]);
  expect(failure(() => within(length - 1).decode(message)).message).toMatch(/^TooLarge.*maxBytes/);
  expect(failure(() => within(length - 1).encode(value)).message).toMatch(/^TooLarge.*maxBytes/);
});

test("defaults may be far larger than their message, in a worker too, up to maxBytes", async () => {
  const row = { name: "é".repeat(100), plain: "a".repeat(500), blob: bytes("01 02") };
  const Rows = p.seq(
    p.struct({ name: or(p.string, row.name), plain: or(p.string, row.plain), blob: or(p.bytes, row.blob) }),
  );
  const message = msgpack.encode(new Array(3000).fill({}));
  const workers = pool();
  onTestFinished(() => workers.close());
  const rows = msgpack.codec(Rows).decode(message);
  expect([rows, await workers.decode(msgpack.codec(Rows), message)]).toEqual([new Array(3000).fill(row), rows]);
  expect(rows[0].blob).not.toBe(rows[1].blob);
  expect(failure(() => msgpack.codec(Rows, { limits: { maxBytes: 1e6 } }).decode(message)).code).toBe("TooLarge");
});

test("a recursive type with its tag last is read at every level, up to maxDepth", () => {
  const Chain = p.enum({ Link: { next: p.lazy(() => Chain) }, End: null }, { tag: "t" });
  const chain = (depth) =>
    `${"82 a4 6e 65 78 74 ".repeat(depth)}81 a1 74 a3 45 6e 64 ${"a1 74 a4 4c 69 6e 6b ".repeat(depth)}`;
  expect(hex(msgpack.codec(Chain).encode(decode(Chain, chain(1000))))).toBe(
    `${"92 a4 4c 69 6e 6b ".repeat(1000)}91 a3 45 6e 64`,
  );
  expect(failure(() => decode(Chain, chain(20_000))).code).toBe("TooDeep");
});

test.for([
  [p.u128, 2n ** 100n],
  [p.tuple([p.f64, p.f64, p.f32]), [-0, Number.NaN, -Infinity]],
  [p.bytes, bytes("00 ff")],
  [p.asTyped(p.seq(p.i64)), BigInt64Array.of(-1n)],
  [p.map(p.u64, p.timestamp), new Map([[1n, new Date(5)]])],
  [p.struct({ $map: p.u8 }), { $map: 1 }],
  [p.any, { a: [null, { $bigint: "x" }] }],
  [p.asColumns(p.seq(p.struct({ a: p.u8, b: p.string }))), { a: Uint8Array.of(1), b: ["x"] }],
])("the default of case %# survives schema JSON", ([type, value]) => {
  expect(
    msgpack
      .codec(p.schemaFromJson(JSON.stringify(p.schemaToJson(p.struct({ a: or(type, value) })))))
      .decode(bytes("80")),
  ).toEqual({
    a: value,
  });
});

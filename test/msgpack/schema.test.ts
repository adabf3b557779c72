// Expected bytes are rmp-serde's, or follow the MessagePack specification where it has no such option.

import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { receive } from "../random/chunks.js";

const Pair = p.struct({ a: p.u8, b: p.option(p.bool) });
const Mode = p.enum({ A: null, B: p.u8 });
const decode = (schema, text, options) => msgpack.codec(schema, options).decode(bytes(text));

test.for([
  [p.struct({ field: p.u64, another: p.string }), {}, { field: 42n, another: "Hello" }, "92 2a a5 48 65 6c 6c 6f"],
  [Pair, { structs: "map" }, { a: 200, b: null }, "82 a1 61 cc c8 a1 62 c0"],
  [Pair, { structs: "map", omitNone: true }, { a: 1, b: null }, "81 a1 61 01"],
  [p.seq(Mode), {}, [{ tag: "A" }, { tag: "B", value: 1 }], "92 a1 41 81 a1 42 01"],
  [p.tuple([p.unit, p.struct(null), p.char]), {}, [null, null, "é"], "93 c0 90 a2 c3 a9"],
  [p.i128, {}, -2n, `c4 10 ${"ff ".repeat(15)}fe`],
  [p.fixint(p.u16, "be"), {}, 0x1ff, "92 01 cc ff"],
  [
    p.tuple([p.u8, p.i16, p.asNumber(p.u64)]),
    { integers: "fixed" },
    [1, 1, 1],
    "93 cc 01 d1 00 01 cf 00 00 00 00 00 00 00 01",
  ],
  [p.f64, {}, 1.5, "cb 3f f8 00 00 00 00 00 00"],
  [p.f64, { floats: "smallest" }, 1.5, "ca 3f c0 00 00"],
  [p.bytes, { rawStrings: true }, bytes("ff"), "a1 ff"],
  [p.asObject(p.map(p.string, p.u8)), { sortKeys: true }, { b: 1, aa: 2 }, "82 a2 61 61 02 a1 62 01"],
  [p.asTyped(p.seq(p.i16)), {}, Int16Array.of(-1, 300), "92 ff cd 01 2c"],
  [
    p.asColumns(p.seq(Pair)),
    { structs: "map", omitNone: true },
    { a: Uint8Array.of(1, 2), b: [null, true] },
    "92 81 a1 61 01 82 a1 61 02 a1 62 c3",
  ],
])("case %# is written and read", ([schema, options, value, text]) => {
  expect(hex(msgpack.codec(schema, options).encode(value))).toBe(text);
  expect(decode(schema, text, options)).toEqual(value);
});

test.for([
  [Pair, "83 a1 62 c3 a1 3f 91 80 a1 61 07", { a: 7, b: true }],
  [Pair, "81 00 07", { a: 7, b: null }],
  [Pair, "91 07", { a: 7, b: null }],
  [p.u8, "cb 40 00 00 00 00 00 00 00", 2],
  [p.i128, "d0 80", -128n],
  [p.f32, "cb 3f f8 00 00 00 00 00 00", 1.5],
  [p.f64, "d1 ff 00", -256],
  [p.tuple([p.string, p.bytes, p.string]), "93 a2 c3 a9 93 00 cc d8 01 a2 c3 bc", ["é", bytes("00 d8 01"), "ü"]],
  [p.seq(Mode), "93 00 81 01 05 81 a1 41 c0", [{ tag: "A" }, { tag: "B", value: 5 }, { tag: "A" }]],
])("case %# is read from another form", ([schema, text, value]) => {
  expect(decode(schema, text)).toEqual(value);
});

test.for([
  [
    p.seq(Pair),
    "91 92 cd 01 00 c0",
    "BadValue in [0].a at offset 2: expected a number that fits u8 exactly, found 256",
  ],
  [p.u8, "ca 3f c0 00 00", "found 1.5"],
  [p.u64, "ff", "found -1"],
  [p.f32, "cb 3f b9 99 99 99 99 99 9a", "found 0.1"],
  [p.f64, "cf 00 20 00 00 00 00 00 01", "found 9007199254740993"],
  [p.asNumber(p.u64), "cf 00 20 00 00 00 00 00 00", "an integer that a number holds safely"],
  [
    p.seq(Pair),
    "91 81 a1 62 c3",
    "BadValue in [0].a at offset 1: expected a number that fits u8 exactly, found no such field",
  ],
  [Pair, "82 a1 61 01 a1 61 02", 'BadValue at offset 4: expected each field once, found "a" twice'],
  [Pair, "93 01 c0 c0", "expected a map, or an array of 2 fields, found an array of 3"],
  [Pair, "82 a1 61 01 a1 3f c1", "BadEncoding at offset 6"],
  [Mode, "a1 43", 'BadEnum at offset 0: expected a variant among "A" | "B", found "C"'],
  [Mode, "a1 42", "BadValue"],
  [p.string, "a1 ff", "BadUtf8"],
  [p.string, "c4 01 41", "expected a string, found 1 byte"],
  [p.char, "a2 41 42", "BadChar"],
  [p.bounded(p.bytes, 1), "92 01 02", "TooLong at offset 0: expected at most 1 byte, found 2"],
  [p.seq(p.unit), "dd ff ff ff ff", "UnexpectedEnd"],
])("case %# is refused", ([schema, text, words]) => {
  expect(failure(() => decode(schema, text)).message).toContain(words);
});

test("an unknown field is refused on request", () => {
  const { message } = failure(() => decode(p.seq(Pair), "91 82 a1 61 01 a1 7a 00", { unknownFields: "refuse" }));
  expect(message).toBe(`BadValue in [0] at offset 5: expected only the struct's fields, found "z"`);
});

test("a map that omitNone takes below sixteen entries gets the short head", () => {
  const Wide = p.struct(Object.fromEntries([..."abcdefghijklmnopq"].map((name) => [name, p.option(p.u8)])));
  expect(hex(msgpack.codec(p.seq(Wide), { structs: "map", omitNone: true }).encode([{ q: 1 }, {}]))).toBe(
    "92 81 a1 71 01 80",
  );
});

test("a recursive type is read out of order at every level, up to maxDepth", () => {
  const List = p.struct({ a: p.u8, b: p.option(p.lazy(() => List)) });
  const backwards = (depth) => `${"82 a1 62 ".repeat(depth)}c0 ${"a1 61 07 ".repeat(depth)}`;
  expect(hex(msgpack.codec(List).encode(decode(List, backwards(1024))))).toBe(`${"92 07 ".repeat(1024)}c0`);
  for (const depth of [1025, 100_000]) expect(failure(() => decode(List, backwards(depth))).code).toBe("TooDeep");
});

test("maxSize is reached by the largest value", () => {
  const codec = msgpack.codec(p.struct({ mode: Mode, text: p.bounded(p.string, 40), all: p.array(p.i32, 16) }), {
    structs: "map",
  });
  expect(codec.maxSize).toBe(
    codec.size({ mode: { tag: "B", value: 255 }, text: "x".repeat(40), all: new Array(16).fill(2 ** 30) }),
  );
});

test("a large message comes through an accumulator in small chunks", () => {
  const codec = msgpack.codec(p.seq(Pair), { crc: p.CRC_32_ISCSI });
  const rows = new Array(50_000).fill({ a: 200, b: true });
  expect(receive(codec, Buffer.concat([codec.encode(rows), codec.encode([])]), () => 7)).toEqual([rows, []]);
});

test("a field's or a variant's name may come as bin, as rmp-serde reads it", () => {
  expect([decode(Pair, "82 c4 01 62 c3 c4 01 61 05"), decode(Mode, "81 c4 01 42 07")]).toEqual([
    { a: 5, b: true },
    { tag: "B", value: 7 },
  ]);
});

test("under the old specification a 128-bit integer is raw, and within maxSize", () => {
  const codec = msgpack.codec(p.u128, { rawStrings: true });
  const one = `b0 ${"00 ".repeat(15)}01`;
  expect([hex(codec.encode(1n)), codec.decode(bytes(one)), codec.maxSize]).toEqual([one, 1n, 17]);
});

test("an error inside a fixint, or in a field that came early, does not misname what was expected", () => {
  expect(failure(() => decode(p.fixint(p.u16, "le"), "92 01 cd 01 2c")).message).toContain("array of 2 bytes");
  expect(failure(() => decode(Pair, "82 a1 62 c1 a1 61 01")).message).toContain(
    "offset 3: expected a struct, or a part",
  );
});

// Expected bytes follow the MessagePack specification.

import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { describe, expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";

const decode = (text, options) => msgpack.decode(bytes(text), options);
const encode = (value, options) => hex(msgpack.encode(value, options));

test.for([
  ["c0", null],
  ["c3", true],
  ["7f", 127],
  ["cc 80", 128],
  ["e0", -32],
  ["d0 df", -33],
  ["d1 ff 7f", -129],
  ["ce ff ff ff ff", 2 ** 32 - 1],
  ["d3 ff ff ff ff 7f ff ff ff", -(2 ** 31) - 1],
  ["cf 00 1f ff ff ff ff ff ff", 2 ** 53 - 1],
  ["cf 00 20 00 00 00 00 00 00", 2n ** 53n],
  ["cf 01 b6 9b 4b a6 30 f3 4e", 123456789012345678n],
  ["cf ff ff ff ff ff ff ff ff", 2n ** 64n - 1n],
  ["d3 80 00 00 00 00 00 00 00", -(2n ** 63n)],
  ["cb 43 40 00 00 00 00 00 00", 2 ** 53],
  ["cb 80 00 00 00 00 00 00 00", -0],
  ["cb 7f f8 00 00 00 00 00 00", Number.NaN],
  ["a4 ef bb bf 41", "\ufeffA"],
  ["c4 01 41", Uint8Array.of(65)],
  [
    "82 a1 61 01 02 90",
    new Map([
      ["a", 1],
      [2, []],
    ]),
  ],
  ["81 a9 5f 5f 70 72 6f 74 6f 5f 5f 80", { ["__proto__"]: {} }],
  ["d6 ff 00 00 00 01", new Date(1000)],
  ["d7 ff 00 3d 09 00 00 00 00 01", new Date(1001)],
  ["c7 0c ff 3b 8b 87 c0 ff ff ff ff ff ff ff ff", new Date(-1)],
  ["d4 80 07", new msgpack.Ext(-128, Uint8Array.of(7))],
  ["c7 00 05", new msgpack.Ext(5, new Uint8Array(0))],
])("%s is read and written", ([text, value]) => {
  expect(decode(text)).toStrictEqual(value);
  expect(encode(value)).toBe(text);
});

test("any form is read, and a time is rounded down unless it is to be exact", () => {
  expect(decode("df 00 00 00 01 a7 6d 65 73 73 61 67 65 a3 48 69 21")).toEqual({ message: "Hi!" });
  const justBefore = "c7 0c ff 3b 9a c9 ff ff ff ff ff ff ff ff ff";
  expect([decode(justBefore), decode(justBefore, { timestamps: "exact" })]).toEqual([
    new Date(-1),
    new msgpack.Timestamp(-1n, 999_999_999),
  ]);
});

test.for([
  ["c1", "BadEncoding at offset 0: expected a value, found c1"],
  ["81 a1 61 92 01 a2 41 ff", "BadUtf8 in a[1] at offset 5: expected UTF-8, found ff"],
  ["82 01 02 c1 00", "BadEncoding in [1].key at offset 3"],
  ["81 07 91 cd 01", "UnexpectedEnd in [7][0] at offset 3"],
  ["dd ff ff ff ff", "UnexpectedEnd at offset 0"],
  ["df ff ff ff ff", "UnexpectedEnd at offset 0"],
  ["db ff ff ff ff 41", "UnexpectedEnd at offset 0"],
  ["91 d5 ff 00 00", "BadEncoding in [0] at offset 1: expected a timestamp"],
  ["d7 ff ff ff ff fc 00 00 00 00", "BadEncoding at offset 0: expected a timestamp"],
  ["c7 0c ff 00 00 00 00 7f ff ff ff ff ff ff ff", "BadValue at offset 0: expected a time that a Date holds"],
])("%s is refused", ([text, words]) => {
  expect(failure(() => decode(text)).message).toContain(words);
});

test.for([
  [2n ** 64n, "i64 or u64"],
  [{ a: [new Set()] }, "in a[0]: expected a value that MessagePack holds"],
  [new Float32Array(1), "Float32Array"],
  [new Map([[() => 1, 1]]), "in [0].key"],
  ["hi \ud83d", "lone surrogate"],
  [new Date(Number.NaN), "invalid"],
  [new msgpack.Ext(128, bytes("")), "from -128 to 127"],
  [new msgpack.Timestamp(0n, 1e9), "nanoseconds"],
  [[new msgpack.Raw(bytes("92 01"))], "in [0]: expected a Raw to hold one value"],
  [new msgpack.Raw(bytes("01 02")), "TrailingBytes"],
])("value %# cannot be written", ([value, words]) => {
  expect(failure(() => encode(value))).toMatchObject({ code: "BadValue", message: expect.stringContaining(words) });
});

test("maxDepth counts containers, both ways, and a cycle passes it", () => {
  const nested = (depth) => `${"91 ".repeat(depth - 1)}90`;
  expect(encode(decode(nested(1024)))).toBe(nested(1024));
  const cycle = { next: [] };
  cycle.next.push(cycle);
  const runs = [
    () => decode(nested(1025)),
    () => encode([decode(nested(1024))]),
    () => encode(cycle),
    () => msgpack.query(bytes(nested(1025)), "x"),
    ...[16_000, 200_000].map((depth) => () => decode(nested(depth), { limits: { maxDepth: Infinity } })),
  ];
  for (const run of runs) expect(failure(run).code).toBe("TooDeep");
});

test("records that repeat their keys are as any others, whatever those are", () => {
  const rows = Array.from({ length: 2000 }, (_, id) => [
    { id, é: `${id}` },
    { ["__proto__"]: id, 1: [] },
    { '"];throw 1//': id },
    { [`k${id}`]: 1 },
  ]);
  expect(JSON.stringify(msgpack.decode(msgpack.encode(rows)))).toBe(JSON.stringify(rows));
  expect(decode(`dc 01 00 ${"82 a1 61 01 a1 61 02 ".repeat(256)}`)).toEqual(new Array(256).fill({ a: 2 }));
  const wide = Object.fromEntries(Array.from({ length: 70_000 }, (_, index) => [`key ${index}`, index]));
  expect(msgpack.decode(msgpack.encode(wide))).toEqual(wide);
});

describe("options", () => {
  test("sortKeys gives one encoding to one value", () => {
    const entries = [
      [-2, 0],
      [-1, 0],
      [1, 0],
      [300n, 0],
      ["aa", 0],
      ["b", { x: 0, y: 0 }],
      ["\uffff", 0],
      ["😀", 0],
      [[], 0],
      [null, 0],
    ];
    const backwards = new Map(entries.toReversed()).set("b", { y: 0, x: 0 });
    expect(encode([backwards, 1], { sortKeys: true })).toBe(encode([new Map(entries), 1]));
  });

  test("rawStrings writes no str8 and no bin, and reads strings as bytes but for keys", () => {
    expect(encode(["a".repeat(32), bytes("ff")], { rawStrings: true })).toBe(`92 da 00 20 ${"61 ".repeat(32)}a1 ff`);
    expect(decode("81 a1 61 81 a1 ff a1 62", { rawStrings: true })).toEqual({
      a: new Map([[bytes("ff"), bytes("62")]]),
    });
  });

  test("floats are narrowed only where that is exact", () => {
    expect(encode([1.5, 0.1], { floats: "smallest" })).toBe("92 ca 3f c0 00 00 cb 3f b9 99 99 99 99 99 9a");
  });

  test("an extension may call the codec, and what it throws has a place", () => {
    const sets = {
      type: 1,
      matches: (value) => value instanceof Set,
      encode: (set) => codec.encode([...set]),
      decode: (data) => new Set(codec.decode(data)),
    };
    const codec = msgpack.codec(undefined, { extensions: [sets] });
    const value = ["é", new Set([new Set([5])]), "after"];
    expect([hex(codec.encode(value)), codec.decode(codec.encode(value))]).toEqual([
      "93 a2 c3 a9 c7 05 01 91 d5 01 91 05 a5 61 66 74 65 72",
      value,
    ]);
    expect(failure(() => codec.decode(bytes("81 a1 61 91 d4 01 c1")))).toMatchObject({
      code: "BadValue",
      path: ["a", 0],
      offset: 4,
      cause: { code: "BadEncoding" },
    });
  });

  test.for([{ structs: "map" }, { timestamps: true }, { sortKeys: 1 }, { extensions: [{ type: -1 }] }, null])(
    "%j is BadSchema",
    (options) => {
      expect(failure(() => encode(1, options)).code).toBe("BadSchema");
    },
  );
});

describe("query", () => {
  const people = msgpack.encode([
    { attrs: { phone: "1", "a.b": 2, "*": 3 } },
    { attrs: [7] },
    5,
    {
      attrs: new Map([
        [0, 8],
        ["phone", [9]],
        [-1, 4],
      ]),
    },
  ]);

  test.for([
    ["*.attrs.phone", ["1", [9]]],
    ["*.attrs.0", [7, 8]],
    ["3.attrs.-1", [4]],
    ["0.attrs.a\\.b", [2]],
    ["0.attrs.\\*", [3]],
    ["0.attrs.*", ["1", 2, 3]],
    ["2", [5]],
    ["9.x", []],
  ])("%s", ([path, matches]) => {
    expect(msgpack.query(people, path)).toEqual(matches);
  });

  test("a raw match keeps its form, and is embedded as it is", () => {
    const [raw] = msgpack.query(bytes("81 a1 61 dc 00 01 cc 01"), "a", { raw: true });
    expect([encode([raw]), msgpack.decode(raw.bytes), msgpack.query(raw.bytes, "")]).toEqual([
      "91 dc 00 01 cc 01",
      [1],
      [[1]],
    ]);
  });

  test("what is skipped must still be whole", () => {
    expect(failure(() => msgpack.query(bytes("92 01 91 c1"), "0"))).toMatchObject({ code: "BadEncoding", offset: 3 });
  });
});

test("frames, checksums and streams are the shared ones", async () => {
  const codec = msgpack.codec(undefined, { cobs: true, crc: p.CRC_8_SMBUS });
  const [good, bad] = [codec.encode({ a: 0 }), codec.encode([1]).with(2, 9)];
  const errors = [];
  const values = [];
  const stream = p.decodeStream(codec, { onError: ({ code, offset }) => errors.push([code, offset]) });
  for await (const value of ReadableStream.from([good, bad, good]).pipeThrough(stream)) values.push(value);
  expect([hex(good.subarray(0, 4)), values, errors]).toEqual([
    "04 81 a1 61",
    [{ a: 0 }, { a: 0 }],
    [["BadCrc", good.length]],
  ]);
  expect([codec.maxSize, msgpack.codec().decodeAll(bytes("01 90 c0"))]).toEqual([undefined, [1, [], null]]);
});

test.for([
  ["cf ff ff ff ff ff ff ff ff", "18446744073709551615", "-1"],
  ["d3 80 00 00 00 00 00 00 00", "-9223372036854775808", "9223372036854775808"],
  ["00", "0", "18446744073709551616"],
])("a query finds the key %s by %s, and not by %s", ([key, right, wrong]) => {
  expect([right, wrong].map((path) => msgpack.query(bytes(`81 ${key} 07`), path))).toEqual([[7], []]);
});

test("an Ext cannot pose as a timestamp", () => {
  expect(failure(() => encode(new msgpack.Ext(-1, bytes("01")))).code).toBe("BadValue");
});

test("extensions that call the codec nest sixteen deep and no more, both ways", () => {
  const sets = {
    type: 1,
    matches: (value) => value instanceof Set,
    encode: (set) => codec.encode([...set]),
    decode: (data) => new Set(codec.decode(data)),
  };
  const codec = msgpack.codec(undefined, { extensions: [sets] });
  const nested = (levels) => (levels ? new Set([nested(levels - 1)]) : 0);
  const deepest = codec.encode(nested(16));
  const beyond = msgpack.encode(new msgpack.Ext(1, Uint8Array.of(0x91, ...deepest)));
  expect([failure(() => codec.encode(nested(17))).code, failure(() => codec.decode(beyond)).code]).toEqual([
    "TooDeep",
    "TooDeep",
  ]);
  expect(codec.decode(deepest)).toEqual(nested(16));
});

test("an extension that throws in a query has an offset and no path", () => {
  const broken = { type: 1, matches: () => false, encode: bytes, decode: () => JSON.parse("{") };
  const error = failure(() => msgpack.query(bytes("81 a1 61 91 d4 01 00"), "a", { extensions: [broken] }));
  expect([error.code, error.offset, error.path]).toEqual(["BadValue", 4, []]);
});

test("wide maps near maxDepth decode alike before and after their layout is learnt", () => {
  const keys = Array.from({ length: 30 }, (_, index) => `a2 6b ${(65 + index).toString(16)} 01`).join(" ");
  const message = bytes(`${`de 00 1f ${keys} a1 6e `.repeat(1000)}c0`);
  for (let round = 0; round < 4; round++) expect(msgpack.decode(message).n.n.kA).toBe(1);
});

// CBOR without a schema. The bytes are from RFC 8949 and RFC 8746.

import * as cbor from "postcard-wasm/cbor";
import * as msgpack from "postcard-wasm/msgpack";
import { expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { receive } from "../random/chunks.js";

const decode = (text, options) => cbor.decode(bytes(text), { exact: true, ...options });
const textTime = (text) => `c0 78 ${hex([text.length])} ${hex(Buffer.from(text))}`;

test.for([
  ["3b ff ff ff ff ff ff ff ff", -(2n ** 64n)],
  ["3b 80 00 00 00 00 00 00 00", -(2n ** 63n) - 1n],
  ["3b 7f ff ff ff ff ff ff ff", -(2n ** 63n)],
  ["1b 00 20 00 00 00 00 00 01", 2n ** 53n + 1n],
  ["c3 49 01 00 00 00 00 00 00 00 00", -(2n ** 64n) - 1n],
  ["f9 00 01", 2 ** -24],
  ["f9 80 00", -0],
  ["fa 33 00 00 00", 2 ** -25],
  ["82 f7 f6", [undefined, null]],
  ["82 f0 f8 20", [new cbor.Simple(16), new cbor.Simple(32)]],
  ["d9 d9 f7 db ff ff ff ff ff ff ff ff 00", new cbor.Tag(55799, new cbor.Tag(2n ** 64n - 1n, 0))],
  ["a1 c6 61 61 01", new Map([[new cbor.Tag(6, "a"), 1]])],
  ["c1 20", new Date(-1000)],
  ["c1 f9 b8 00", new Date(-500)],
  ["d8 45 44 01 00 02 01", Uint16Array.of(1, 258)],
  ["d8 44 41 07", Uint8ClampedArray.of(7)],
  ["d8 48 41 ff", Int8Array.of(-1)],
  ["d8 4f 48 fe ff ff ff ff ff ff ff", BigInt64Array.of(-2n)],
  ["d8 55 44 00 00 c0 3f", Float32Array.of(1.5)],
  ["d8 57 40", new cbor.Tag(87, bytes(""))],
])("%s goes both ways", ([text, value]) => {
  expect(decode(text)).toStrictEqual(value);
  expect(hex(cbor.encode(value))).toBe(text);
});

test.for([
  ["9f 01 82 02 03 ff", [1, [2, 3]]],
  ["7f 61 61 61 62 ff", "ab"],
  ["bf 7f 61 61 ff 9f 5f ff ff 61 62 bf ff ff", { a: [bytes("")], b: {} }],
  ["f9 7b ff", 65504],
  ["c2 43 00 00 01", 1n],
  ["c3 40", -1n],
  ["c2 5f 41 01 41 00 ff", 256n],
  ["d8 40 41 07", Uint8Array.of(7)],
  ["d8 41 44 00 01 01 02", Uint16Array.of(1, 258)],
  ["d8 52 48 3f f8 00 00 00 00 00 00", Float64Array.of(1.5)],
  ["d8 50 46 3e 00 80 01 7c 00", Float32Array.of(1.5, -(2 ** -24), Infinity)],
  [textTime("2024-02-29T23:59:59.9999999999-00:30"), new Date("2024-03-01T00:29:59.999Z")],
  [textTime("0000-01-01T00:00:00.5+01:00"), new Date("-000001-12-31T23:00:00.500Z")],
  [textTime("2016-12-31T23:59:60.00Z"), new Date("2017-01-01T00:00:00Z")],
])("%s is read", ([text, value]) => {
  expect(decode(text)).toStrictEqual(value);
});

test.for([
  ["ff", "BadEncoding", 0],
  ["1c", "BadEncoding", 0],
  ["f8 10", "BadEncoding", 0],
  ["5f 61 61 ff", "BadEncoding", 1],
  ["81 1f", "BadEncoding", 1],
  ["df 00", "BadEncoding", 0],
  ["7f 7f ff ff", "BadEncoding", 1],
  ["5f c2 40 ff", "BadEncoding", 1],
  ["9f c6 ff", "BadEncoding", 2],
  ["bf 01 ff", "BadEncoding", 2],
  ["9f 82 01 ff ff", "BadEncoding", 3],
  ["82 9f ff ff", "BadEncoding", 3],
  ["c1 ff", "BadEncoding", 1],
  ["9f ff ff", "TrailingBytes", 2],
  ["9f 01", "UnexpectedEnd", 2],
  ["c1", "UnexpectedEnd", 1],
  ["9b 00 00 00 01 00 00 00 00", "UnexpectedEnd", 0],
  ["bb 80 00 00 00 00 00 00 00", "UnexpectedEnd", 0],
  ["5b 00 00 00 01 00 00 00 01 00", "UnexpectedEnd", 0],
  ["7f 61 c3 61 a9 ff", "BadUtf8", 0],
  ["81 c2 01", "BadValue", 1],
  ["81 d8 45 41 00", "BadValue", 1],
  ["c1 61 31", "BadValue", 0],
  ["c1 c2 41 01", "BadValue", 0],
  ["c1 f9 7e 00", "BadValue", 0],
  ["c1 1b 7f ff ff ff ff ff ff ff", "BadValue", 0],
  ...[
    "2023-02-29T00:00:00.000Z",
    "2023-01-01 00:00:00.000Z",
    "2023-01-01T00:00:00.0000",
    "2023-01-01T24:00:00.000Z",
  ].map((text) => [textTime(text), "BadValue", 0]),
])("%s is %s at %i", ([text, code, offset]) => {
  expect(failure(() => decode(text))).toMatchObject({ code, offset });
});

test("an error has the path through tags, and says what it found", () => {
  expect(failure(() => decode("a1 61 61 c6 82 00 1c")).message).toBe(
    "BadEncoding in a[1] at offset 6: expected a value, found 1c, which is not well-formed CBOR there",
  );
  expect(failure(() => decode("c0 00")).message).toContain("RFC 3339");
});

test("every Date comes back, and an exact time that no float holds is text", () => {
  for (const time of [1, -1, 1118, 1700000000123, 8.64e15 - 1, 1 - 8.64e15, 4.5e15 + 7]) {
    expect(cbor.decode(cbor.encode(new Date(time)))).toEqual(new Date(time));
  }
  const exact = new cbor.Timestamp(1709251199n, 123456789);
  expect(hex(cbor.encode(exact))).toBe(textTime("2024-02-29T23:59:59.123456789Z"));
  expect(cbor.decode(cbor.encode(exact), { timestamps: "exact" })).toEqual(exact);
  expect(failure(() => cbor.encode(new cbor.Timestamp(2n ** 60n, 1))).message).toContain("a time that CBOR holds");
});

test("nested tags count as depth, in both directions and in what a query skips", () => {
  const limits = { maxDepth: 3 };
  expect(decode("c6 c6 c6 00", { limits })).toBeInstanceOf(cbor.Tag);
  const deep = decode("c6 c6 c6 c6 00");
  const calls = [
    () => cbor.encode(deep, { limits }),
    () => decode("c6 c6 c6 c6 00", { limits }),
    () => cbor.query(bytes("82 c6 c6 c6 00 00"), "1", { limits }),
    () => decode(`${"c6".repeat(100_000)}00`),
    () => decode("9f".repeat(100_000) + "ff".repeat(100_000)),
  ];
  for (const call of calls) expect(failure(call).code).toBe("TooDeep");
});

test("an extension gives a tag a value of your own, and may replace a typed array's", () => {
  const sets = {
    tag: 258,
    matches: (value) => value instanceof Set,
    encode: (set) => [...set],
    decode: (items) => new Set(items),
  };
  const codec = cbor.codec(undefined, { extensions: [sets, { ...sets, tag: 69n, decode: hex }] });
  const value = new Set([1, new Set()]);
  expect(hex(codec.encode(value))).toBe("d9 01 02 82 01 d9 01 02 80");
  expect(codec.decode(codec.encode(value))).toEqual(value);
  expect(codec.decode(bytes("d8 45 41 07"))).toBe("07");
  expect(failure(() => codec.decode(bytes("a1 61 61 d9 01 02 01")))).toMatchObject({
    code: "BadValue",
    path: ["a"],
    offset: 3,
  });
  expect(() => cbor.codec(undefined, { extensions: [{ ...sets, tag: 1 }] })).toThrow("from 4");
});

test("a value of another format, or one that is not valid, is refused", () => {
  const values = [
    new msgpack.Ext(1, bytes("")),
    new cbor.Simple(20),
    new cbor.Simple(24),
    new cbor.Tag(-1, 0),
    new Set(),
  ];
  for (const value of values)
    expect(failure(() => cbor.encode([value]))).toMatchObject({ code: "BadValue", path: [0] });
  for (const value of [new cbor.Tag(6, 0), new cbor.Simple(0)])
    expect(failure(() => msgpack.encode(value)).code).toBe("BadValue");
});

test("deterministic keys go by their bytes, and sortKeys by their values", () => {
  const map = new Map(["aa", "z", -1, 100, [1]].map((key) => [key, 0]));
  expect(hex(cbor.encode(map, { deterministic: true }))).toBe("a5 18 64 00 20 00 61 7a 00 62 61 61 00 81 01 00");
  expect(hex(cbor.encode(map, { sortKeys: true }))).toBe("a5 20 00 18 64 00 62 61 61 00 61 7a 00 81 01 00");
  expect(() => cbor.encode(0, { deterministic: true, floats: "fixed" })).toThrow("deterministic");
});

test("a query looks through tags, and a raw match has its own breaks and no others", () => {
  const message = bytes("d9 d9 f7 bf 61 61 9f 9f 01 ff 02 ff 61 62 c6 9f ff ff");
  expect(cbor.query(message, "a.1", { exact: true })).toEqual([2]);
  const raw = (path) => cbor.query(message, path, { raw: true }).map((match) => hex(match.bytes));
  expect([raw("*"), raw("a.*")]).toEqual([
    ["9f 9f 01 ff 02 ff", "c6 9f ff"],
    ["9f 01 ff", "02"],
  ]);
});

test("a long sequence of indefinite values comes whole, however it is cut", () => {
  const message = bytes(`9f${"bf 7f 62 c3 a9 ff 9f ff ff".repeat(3000)}ff`);
  const value = new Array(3000).fill({ é: [] });
  for (const size of [7, 1000, Infinity])
    expect(receive(cbor.codec(), Buffer.concat([message, bytes("01"), message]), () => size)).toEqual([
      value,
      1,
      value,
    ]);
});

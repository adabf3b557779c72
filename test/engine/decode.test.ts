// Expected bytes follow the specification: https://postcard.jamesmunns.com/wire-format

import { runInNewContext } from "node:vm";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";

const Mode = p.enum({ Idle: null, Run: p.u16, Move: [p.i16, p.i16], Fault: { code: p.u8 } });
const ones = (count) => "ff ".repeat(count);

test.for([
  [p.unit, null, ""],
  [p.bool, true, "01"],
  [p.i8, -2, "fe"],
  [p.u16, 16384, "80 80 01"],
  [p.u16, 65535, "ff ff 03"],
  [p.i16, -32768, "ff ff 03"],
  [p.i16, 64, "80 01"],
  [p.u32, 2 ** 32 - 1, `${ones(4)}0f`],
  [p.u64, 2n ** 56n - 1n, `${ones(7)}7f`],
  [p.u64, 2n ** 64n - 1n, `${ones(9)}01`],
  [p.i64, -(2n ** 63n), `${ones(9)}01`],
  [p.u128, 2n ** 128n - 1n, `${ones(18)}03`],
  [p.i128, 2n ** 127n - 1n, `fe ${ones(17)}03`],
  [p.f32, Math.fround(-32.005859375), "00 06 00 c2"],
  [p.f64, -0, "00 00 00 00 00 00 00 80"],
  [p.char, "😀", "04 f0 9f 98 80"],
  [p.string, "\ufeffA", "04 ef bb bf 41"],
  [p.bytes, Uint8Array.of(0, 255), "02 00 ff"],
  [p.option(p.option(p.u8)), { some: null }, "01 00"],
  [p.option(p.struct(p.unit)), { some: null }, "01"],
  [p.array(p.u8, 2), [1, 2], "01 02"],
  [
    p.map(p.u8, p.bool),
    new Map([
      [9, true],
      [1, false],
    ]),
    "02 09 01 01 00",
  ],
  [Mode, { tag: "Idle" }, "00"],
  [Mode, { tag: "Move", value: [-1, 1] }, "02 01 02"],
  [p.result(p.u8, p.unit), { tag: "Err", value: null }, "01"],
  [p.fixint(p.i16, "le"), -2, "fe ff"],
  [p.fixint(p.u32, "be"), 0x01020304, "01 02 03 04"],
])("value %# is the specification's bytes, both ways", ([schema, value, expected]) => {
  const codec = p.codec(schema);
  expect(hex(codec.encode(value))).toBe(expected);
  expect(codec.decode(bytes(expected))).toStrictEqual(value);
});

test.for([
  [p.u16, "80 80 00", 0],
  [p.string, "81 80 80 80 80 00 41", "A"],
  [Mode, "80 00", { tag: "Idle" }],
  [p.map(p.u8, p.u8), "02 01 02 01 03", new Map([[1, 3]])],
  [p.u8, "07 08", 7],
])("padding, repeated keys and trailing bytes are accepted as Rust accepts them: %#", ([schema, input, value]) => {
  expect(p.codec(schema).decode(bytes(input))).toEqual(value);
});

test.for([
  [p.string, "05 41", "UnexpectedEnd", [], 0],
  [p.f32, "00 00", "UnexpectedEnd", [], 0],
  [p.u32, "ff ff ff ff 1f", "BadVarint", [], 0],
  [p.u16, "80 80 80 00", "BadVarint", [], 0],
  [p.u16, "ff ff 04", "BadVarint", [], 0],
  [p.struct({ a: p.seq(p.struct({ b: p.bool })) }), "02 01 02", "BadBool", ["a", 1, "b"], 2],
  [p.tuple([p.u8, p.bool, p.f32]), "07 02", "BadBool", [1], 1],
  [p.tuple([p.bool, p.option(p.u8)]), "02 00", "BadBool", [0], 0],
  [p.tuple([p.bool, p.option(p.u8)]), "01 02", "BadOption", [1], 1],
  [p.seq(p.f32), "02 00 00 00 00 00", "UnexpectedEnd", [1], 5],
  [p.asTyped(p.seq(p.u16)), "03 01 ff ff 04", "BadVarint", [1], 2],
  [p.char, "02 41 42", "BadChar", [], 0],
  [p.char, "00", "BadChar", [], 0],
  [p.string, "03 ed a0 80", "BadUtf8", [], 0],
  [p.string, "02 c0 80", "BadUtf8", [], 0],
  [p.seq(Mode), "02 00 04", "BadEnum", [1], 2],
  [Mode, "03", "UnexpectedEnd", ["Fault", "code"], 1],
  [p.enum({}), "00", "BadEnum", [], 0],
  [p.map(p.string, p.bool), "02 01 61 01 01 62 09", "BadBool", ["b"], 6],
  [p.map(p.bool, p.u8), "01 09 00", "BadBool", [0, "key"], 1],
  [p.map(p.tuple([p.u8]), p.bool), "01 09 02", "BadBool", [0, "value"], 2],
])("bad input %# names its cause, path and offset", ([schema, input, code, path, offset]) => {
  expect(failure(() => p.codec(schema).decode(bytes(input)))).toMatchObject({ code, path, offset });
});

test("a message says everything in one line, whatever the names hold", () => {
  const codec = p.codec(p.struct({ "a\n\u001b[2J": p.seq(p.struct({ b: p.bool })) }));
  const error = failure(() => codec.decode(bytes("02 01 02")));
  expect(error.message).toBe('BadBool in ["a\\n\\u001b[2J"][1].b at offset 2: expected 00 or 01, found 02');
  expect(error.name).toBe("PostcardError");
});

describe("input", () => {
  const codec = p.codec(p.f32);
  const whole = () => bytes("ff ff 00 00 c0 3f ff");

  test("a view is read from its own start, and up to its own end", () => {
    for (const view of [
      Buffer.from(whole().buffer, 2),
      new DataView(whole().buffer, 2),
      new Uint16Array(whole().buffer, 2, 2),
    ]) {
      expect(codec.decode(view)).toBe(1.5);
    }
    expect(failure(() => codec.decode(new DataView(whole().buffer, 2, 3))).code).toBe("UnexpectedEnd");
  });

  test("may be a buffer, a shared one, or from another realm", () => {
    const shared = new SharedArrayBuffer(4);
    new Float32Array(shared)[0] = 1.5;
    for (const input of [Float32Array.of(1.5).buffer, shared, runInNewContext("Uint8Array.of(0, 0, 0xc0, 0x3f)")]) {
      expect(codec.decode(input)).toBe(1.5);
    }
  });

  test("anything else is BadValue", () => {
    const gone = new ArrayBuffer(4);
    structuredClone(gone, { transfer: [gone] });
    for (const input of [undefined, "0000", [0, 0, 0, 0], 4, gone]) {
      expect(failure(() => codec.decode(input)).code).toBe("BadValue");
    }
  });

  test("a view whose buffer was transferred away is empty", () => {
    const gone = new Uint8Array(4);
    structuredClone(gone, { transfer: [gone.buffer] });
    expect(failure(() => codec.decode(gone)).code).toBe("UnexpectedEnd");
    expect(codec.decodeAll(gone)).toEqual([]);
    expect(codec.accumulator().feed(gone)).toEqual([]);
    expect(p.codec(p.unit).take(gone).rest).toEqual(new Uint8Array(0));
  });

  test("is never changed, even by unstuffing", () => {
    const frame = bytes("01 01 03 c0 3f 00");
    expect(p.codec(p.f32, { cobs: true }).decode(frame)).toBe(1.5);
    expect(hex(frame)).toBe("01 01 03 c0 3f 00");
  });
});

test("a result survives later calls, changes to the input, and memory that grows", () => {
  const codec = p.codec(p.tuple([p.bytes, p.asTyped(p.seq(p.u8))]));
  const input = bytes("02 01 02 01 03");
  const kept = codec.decode(input);
  input.fill(0);
  codec.decode(codec.encode([new Uint8Array(8 << 20).fill(9), new Uint8Array(9)]));
  expect(kept).toEqual([Uint8Array.of(1, 2), Uint8Array.of(3)]);
});

test("exact refuses trailing bytes in decode, and leaves take alone", () => {
  const codec = p.codec(p.u16, { exact: true });
  expect(codec.decode(bytes("ac 02"))).toBe(300);
  expect(failure(() => codec.decode(bytes("ac 02 00")))).toMatchObject({ code: "TrailingBytes", offset: 2 });
  expect(codec.take(bytes("ac 02 00")).value).toBe(300);
});

test("take gives a view of what follows, for a message of any length", () => {
  const codec = p.codec(p.string);
  for (const length of [0, 100, 509, 510, 511, 5000, 70_000]) {
    const input = Buffer.concat([bytes("ee"), codec.encode("x".repeat(length)), bytes("01 02")]).subarray(1);
    const { value, rest } = codec.take(input);
    expect([value.length, hex(rest), rest.buffer === input.buffer]).toEqual([length, "01 02", true]);
  }
});

describe("decodeAll", () => {
  const codec = p.codec(p.struct({ on: p.bool, name: p.string }));

  test("reads messages that lie back to back", () => {
    expect(codec.decodeAll(bytes("01 01 61 00 00"))).toEqual([
      { on: true, name: "a" },
      { on: false, name: "" },
    ]);
    expect(codec.decodeAll(bytes(""))).toEqual([]);
  });

  test("throws at the first bad one, with its offset in the whole input", () => {
    expect(failure(() => codec.decodeAll(bytes("01 01 61 00 05 61")))).toMatchObject({
      code: "UnexpectedEnd",
      path: ["name"],
      offset: 4,
    });
  });

  test("refuses input for a type of no bytes, which could never use it up", () => {
    expect(failure(() => p.codec(p.unit).decodeAll(bytes("00"))).code).toBe("TrailingBytes");
  });

  test.for([{}, { cobs: true }])("reads many megabytes, with huge messages among them: %o", (options) => {
    const large = p.codec(p.string, options);
    const values = Array.from({ length: 3000 }, (_, index) => `${index}é`.repeat(index % 1000 === 500 ? 1e6 : 400));
    const decoded = large.decodeAll(Buffer.concat(values.map(large.encode)));
    expect(decoded.length).toBe(values.length);
    expect(decoded.every((value, index) => value === values[index])).toBe(true);
  });
});

test("strings of every length and alphabet come out whole, across the pieces of both pools", () => {
  const texts = Array.from({ length: 1500 }, (_, index) =>
    ["ab", "é", "日本", "😀x", "\ufeff"][index % 5].repeat((index * 7) % 601),
  );
  const varint = (size) => (size < 128 ? [size] : [(size & 127) | 128, size >> 7]);
  const parts = texts.flatMap((text) => [Buffer.from(varint(Buffer.byteLength(text))), Buffer.from(text)]);
  const expected = Buffer.concat([Buffer.from(varint(texts.length)), ...parts]);
  const codec = p.codec(p.seq(p.string));
  expect(codec.decode(expected)).toEqual(texts);
  expect(expected.equals(codec.encode(texts))).toBe(true);
});

test("objects are plain, with their fields in schema order", () => {
  const value = p
    .codec(p.struct({ z: p.u8, mode: Mode, a: p.option(p.struct({ y: p.u8, b: p.u8 })) }))
    .decode(bytes("01 03 02 01 03 04"));
  expect(JSON.stringify(value)).toBe('{"z":1,"mode":{"tag":"Fault","value":{"code":2}},"a":{"y":3,"b":4}}');
  for (const object of [value, value.mode, value.a]) expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
});

import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { failure, hex } from "../hex.js";

const Mode = p.enum({ Idle: null, Run: p.u16, Move: [p.i16, p.i16] });

test.for([
  [p.u8, [256, -1, 1.5, "1", 1n, null, Number.NaN, true, { valueOf: () => 1 }]],
  [p.i8, [128, -129]],
  [p.u16, [65536, -1, 2 ** 32 + 1]],
  [p.i16, [32768, -32769]],
  [p.u32, [2 ** 32, -1, Infinity]],
  [p.i32, [1.5, 2 ** 31, -(2 ** 31) - 1]],
  [p.u64, [2n ** 64n, -1n, -1, 2 ** 53, 0.5, "1"]],
  [p.i128, [2n ** 127n, -(2n ** 127n) - 1n]],
  [p.f32, ["1", 1n, undefined]],
  [p.bool, [1, "true", null]],
  [p.unit, [undefined, 0, {}]],
  [p.char, ["", "ab", "\ud83d", 65]],
  [p.string, [1, null, new String("a"), Uint8Array.of(65)]],
  [p.bytes, [[1], "a", Int8Array.of(1), new ArrayBuffer(1)]],
  [p.seq(p.u8), [Uint8Array.of(1), { length: 0 }, "", new Set()]],
  [p.array(p.u8, 2), [[1], [1, 2, 3]]],
  [p.tuple([p.u8, p.option(p.u8)]), [[1], [1, 2, 3], { 0: 1, 1: 2, length: 2 }]],
  [p.struct({}), [null, [], "", undefined]],
  [p.map(p.u8, p.u8), [{}, [[1, 2]]]],
  [p.option(p.option(p.u8)), [1, {}, { Some: 1 }]],
  [Mode, ["Idle", { tag: "idle" }, { tag: 0 }, { tag: "toString" }, {}, null]],
])("encode never coerces, wraps or truncates: %#", ([schema, values]) => {
  for (const value of values) {
    expect(failure(() => p.codec(schema).encode(value))).toMatchObject({
      code: "BadValue",
      path: [],
      offset: undefined,
    });
    expect(failure(() => p.codec(p.seq(schema)).size([value])).path).toEqual([0]);
  }
});

test("a lone surrogate is BadValue in a string of any length", () => {
  const codec = p.codec(p.string);
  for (let length = 0; length < 300; length++) {
    for (const text of [`${"h".repeat(length)}hi \ud83d`, `\ude00${"é".repeat(length)}`]) {
      expect(failure(() => codec.encode(text)).code).toBe("BadValue");
    }
  }
});

test.for([
  [p.u64, 300, "ac 02"],
  [p.i128, -1, "01"],
  [p.i64, -(2 ** 53) + 1, "fd ff ff ff ff ff ff 1f"],
  [p.u8, -0, "00"],
  [p.f32, 0.1, "cd cc cc 3d"],
  [p.option(p.u8), undefined, "00"],
  [p.struct({ a: p.option(p.u8), b: p.u8 }), { b: 1, extra: 2 }, "00 01"],
  [p.struct({ toString: p.option(p.u8) }), {}, "00"],
  [p.bytes, Buffer.from([9, 1, 2]).subarray(1), "02 01 02"],
])("what loses nothing is accepted: %#", ([schema, value, expected]) => {
  expect(hex(p.codec(schema).encode(value))).toBe(expected);
});

test("an error has the path to the bad value, and says what was expected and found", () => {
  const codec = p.codec(p.struct({ rows: p.seq(p.map(p.string, p.seq(Mode))), id: p.u8 }));
  const rows = [new Map(), new Map([["k", [{ tag: "Idle" }, { tag: "Move", value: [0, 40_000] }]]])];
  expect(failure(() => codec.encode({ rows, id: 1 })).message).toBe(
    "BadValue in rows[1].k[1].Move[1]: expected i16 (a safe integer from -32768 to 32767), found 40000",
  );
  expect(failure(() => codec.encode({ rows: [] })).path).toEqual(["id"]);
  expect(failure(() => codec.encode({ rows: [new Map([[1, []]])], id: 1 })).path).toEqual(["rows", 0, 0, "key"]);
});

test("each property is read once, and what a getter throws is the cause", () => {
  const codec = p.codec(p.struct({ a: p.u8, b: p.u8 }));
  let reads = 0;
  expect(
    hex(
      codec.encode({
        get a() {
          return ++reads;
        },
        b: 2,
      }),
    ),
  ).toBe("01 02");
  const cause = new Error("no");
  expect(
    failure(() =>
      codec.encode({
        a: 1,
        get b() {
          throw cause;
        },
      }),
    ),
  ).toMatchObject({ code: "BadValue", path: ["b"], cause });
  expect(reads).toBe(1);
});

test("encode owns its whole buffer", () => {
  const codec = p.codec(p.string);
  for (const length of [0, 3, 254, 255, 5000]) {
    const [first, second] = ["a", "b"].map((letter) => codec.encode(letter.repeat(length)));
    expect([first.byteOffset, first.buffer.byteLength]).toEqual([0, first.length]);
    expect([first.at(-1), second.at(-1)]).toEqual(length ? [97, 98] : [0, 0]);
  }
});

describe("encodeInto", () => {
  const codec = p.codec(p.tuple([p.string, p.u8]));

  test("writes only the bytes that it reports", () => {
    const whole = new Uint8Array(8).fill(0xee);
    expect(codec.encodeInto(["hi", 7], whole.subarray(1, 7))).toBe(4);
    expect(hex(whole)).toBe("ee 02 68 69 07 ee ee ee");
  });

  test("writes nothing when it throws", () => {
    const target = new Uint8Array(3).fill(0xee);
    expect(failure(() => codec.encodeInto(["hi", 7], target))).toMatchObject({ code: "BufferFull", needed: 4 });
    expect(failure(() => codec.encodeInto(["", 256], target)).code).toBe("BadValue");
    expect(hex(target)).toBe("ee ee ee");
    expect(failure(() => codec.encodeInto(["", 1], new Uint16Array(9))).code).toBe("BadValue");
  });
});

test("a struct of thousands of fields works wherever memory happens to end", () => {
  const names = Array.from({ length: 3000 }, (_, index) => `f${index}`);
  const codec = p.codec(p.seq(p.struct(Object.fromEntries(names.map((name) => [name, p.f64])))));
  const rows = new Array(800);
  rows.fill(Object.fromEntries(names.map((name, index) => [name, index])));
  expect(codec.decode(codec.encode(rows))[799]).toEqual(rows[799]);
});

test.for([
  [p.unit, 0],
  [p.tuple([p.bool, p.f32, p.f64, p.char]), 18],
  [p.tuple([p.u16, p.i32, p.u64, p.i128]), 37],
  [p.fixint(p.u32, "le"), 4],
  [p.option(p.result(p.u8, p.u32)), 7],
  [p.array(p.u16, 4), 12],
  [p.bounded(p.string, 127), 128],
  [p.bounded(p.seq(p.u16), 128), 386],
  [p.bounded(p.map(p.u8, p.u16), 2), 9],
  [p.array(p.string, 0), 0],
  [p.string, undefined],
  [p.option(p.seq(p.unit)), undefined],
  [p.bounded(p.seq(p.string), 2), undefined],
])("maxSize is the size of the largest value: %#", ([schema, size]) => {
  expect(p.codec(schema).maxSize).toBe(size);
});

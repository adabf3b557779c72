import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";

test.for([
  () => p.struct({ 0: p.u8 }),
  () => p.enum({ A: null, 12: null }),
  () => p.struct({ a: undefined }),
  () => p.struct({ a: p.seq }),
  () => p.struct({ a: { b: p.u8 } }),
  () => p.struct({ __proto__: p.u8 }),
  () => p.struct(),
  () => p.enum(["A", "B"]),
  () => p.enum({ A: undefined }),
  () => p.tuple(p.u8, p.u8),
  () => p.option("u8"),
  () => p.array(p.u8, -1),
  () => p.array(p.u8),
  () => p.result(p.u8, null),
  () => p.lazy(p.u8),
  () => p.codec(p.lazy(() => undefined)),
  () => p.codec(p.lazy(() => missing)),
  () => p.codec({ kind: "u8" }),
  () => p.bounded(p.u8, 1),
  () => p.bounded(p.string, 1.5),
  () => p.fixint(p.u8, "le"),
  () => p.fixint(p.f32, "le"),
  () => p.fixint(p.u16, "little"),
  () => p.asNumber(p.f64),
  () => p.asTyped(p.seq(p.u128)),
  () => p.asTyped(p.seq(p.bool)),
  () => p.asObject(p.map(p.u8, p.u8)),
  () => p.asName(p.enum({ A: p.u8 })),
  () => p.transform(p.u8, { decode: String }),
])("%s is BadSchema", (make) => {
  expect(failure(make).code).toBe("BadSchema");
});

test("a schema is frozen, and keeps nothing of the object that it was made from", () => {
  const fields = { a: p.u8 };
  const schema = p.struct(fields);
  fields.b = p.u8;
  expect(Object.isFrozen(schema)).toBe(true);
  expect(p.codec(schema).decode(bytes("01 02"))).toEqual({ a: 1 });
});

test("a field may be called kind, and a struct takes each of the four bodies", () => {
  const schema = p.tuple([p.struct(null), p.struct(p.u8), p.struct([p.u8]), p.struct({ kind: p.u8 })]);
  expect(p.codec(schema).decode(bytes("01 02 03"))).toEqual([null, 1, [2], { kind: 3 }]);
});

test("types may refer to each other, and a function may build a recursive one", () => {
  const Expression = p.enum({ Number: p.u8, Block: p.seq(p.lazy(() => Statement)) });
  const Statement = p.struct({ value: Expression });
  const value = { tag: "Block", value: [{ value: { tag: "Number", value: 7 } }] };
  expect(hex(p.codec(Expression).encode(value))).toBe("01 01 00 07");
  const chain = () => p.option(p.lazy(chain));
  expect(p.codec(chain()).decode(bytes("01 01 00"))).toEqual({ some: { some: null } });
});

test.for([
  [p.string, "é", "éa", "02 c3 a9", "03 c3 a9 61"],
  [p.bytes, bytes("01 02"), bytes("01 02 03"), "02 01 02", "03 01 02 03"],
  [p.seq(p.u8), [1, 2], [1, 2, 3], "02 01 02", "03 01 02 03"],
  [p.asTyped(p.seq(p.i8)), Int8Array.of(1, 2), new Int8Array(3), "02 01 02", "ff 7f"],
  [
    p.map(p.u8, p.unit),
    new Map([[1, null]]),
    new Map([
      [1, null],
      [2, null],
      [3, null],
    ]),
    "01 01",
    "03 01 02 03",
  ],
])("bounded is TooLong past its bound, both ways: %#", ([schema, fits, long, good, bad]) => {
  const codec = p.codec(p.struct({ a: p.bounded(p.bounded(schema, 2), 9) }));
  expect(hex(codec.encode({ a: fits }))).toBe(good);
  expect(codec.decode(bytes(good))).toEqual({ a: fits });
  expect(failure(() => codec.encode({ a: long }))).toMatchObject({ code: "TooLong", path: ["a"] });
  expect(failure(() => codec.decode(bytes(bad)))).toMatchObject({ code: "TooLong", path: ["a"], offset: 0 });
});

describe("asNumber", () => {
  const MOST = Number.MAX_SAFE_INTEGER;

  test.for([p.u64, p.i64, p.u128, p.i128, p.fixint(p.i64, "be"), p.fixint(p.u128, "le")])(
    "is exact or BadValue: %#",
    (integer) => {
      const [wide, narrow] = [integer, p.asNumber(integer)].map((item) => p.codec(p.seq(item)));
      const signs =
        p.schemaToJson(integer).root.kind?.[0] === "u" || p.schemaToJson(integer).root[0] === "u" ? [1] : [1, -1];
      for (const sign of signs) {
        const values = [0, sign, sign * 2 ** 32, sign * MOST];
        expect(narrow.encode(values)).toEqual(wide.encode(values.map(BigInt)));
        expect(narrow.decode(narrow.encode(values))).toEqual(values);
        expect(failure(() => narrow.encode([sign * (MOST + 1)])).code).toBe("BadValue");
        for (const beyond of [2n ** 53n, 2n ** 63n - 1n]) {
          expect(failure(() => narrow.decode(wide.encode([BigInt(sign) * beyond])))).toMatchObject({
            code: "BadValue",
            path: [0],
            offset: 1,
          });
        }
      }
    },
  );

  test("does not take a huge unsigned value for a small negative one", () => {
    expect(failure(() => p.codec(p.asNumber(p.u64)).decode(bytes(`${"ff".repeat(9)}01`))).code).toBe("BadValue");
  });
});

test("asTyped takes and gives only the matching typed array", () => {
  const codec = p.codec(p.asTyped(p.array(p.i16, 2)));
  expect(hex(codec.encode(Int16Array.of(9, -1, 300).subarray(1)))).toBe("01 d8 04");
  expect(codec.decode(bytes("01 d8 04"))).toEqual(Int16Array.of(-1, 300));
  for (const wrong of [[1, 2], new Uint16Array(2), new Int16Array(3)])
    expect(failure(() => codec.encode(wrong)).code).toBe("BadValue");
});

test("asObject and asName keep the bytes", () => {
  const codec = p.codec(p.asObject(p.map(p.string, p.asName(p.enum({ Off: null, On: null })))));
  expect(hex(codec.encode({ a: "On" }))).toBe("01 01 61 01");
  expect(codec.decode(bytes("01 01 61 01"))).toEqual({ a: "On" });
  expect(failure(() => codec.encode(new Map([["a", "On"]]))).code).toBe("BadValue");
  expect(failure(() => codec.encode({ a: "on" })).message).toBe('BadValue in a: expected "Off" | "On", found "on"');
});

describe("transform", () => {
  const cause = new RangeError("odd");
  const half = (value) => {
    if (value % 2) throw cause;
    return value / 2;
  };
  const codec = p.codec(
    p.struct({ id: p.u16, list: p.seq(p.transform(p.u8, { decode: half, encode: (value) => half(value * 4) })) }),
  );

  test("converts both ways", () => {
    expect(codec.decode(bytes("01 02 04 06"))).toEqual({ id: 1, list: [2, 3] });
    expect(hex(codec.encode({ id: 1, list: [2, 3] }))).toBe("01 02 04 06");
  });

  test("what it throws is the cause of a BadValue with a path", () => {
    const expected = { code: "BadValue", path: ["list", 1], cause };
    expect(failure(() => codec.decode(bytes("ac 02 03 02 03 04")))).toMatchObject({ ...expected, offset: 4 });
    expect(failure(() => codec.decodeAll(bytes("01 01 02 01 02 02 03")))).toMatchObject({ ...expected, offset: 6 });
    expect(failure(() => codec.encode({ id: 1, list: [1, 0.25] }))).toMatchObject(expected);
  });

  test("its result is checked like any other value", () => {
    expect(failure(() => codec.encode({ id: 1, list: [200] }))).toMatchObject({ code: "BadValue", path: ["list", 0] });
  });
});

// CBOR with a schema. The interop tests compare random types with the real crates.

import * as p from "postcard-wasm";
import * as cbor from "postcard-wasm/cbor";
import { schemasFromRust } from "postcard-wasm/rust";
import { pool } from "postcard-wasm/worker";
import { expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";

const decode = (schema, text, options) => cbor.codec(schema, { exact: true, ...options }).decode(bytes(text));
const Keyed = p.struct({ unit: p.field(p.string, { key: 1 }), base: p.field(p.option(p.u8), { key: -2 }), zz: p.bool });

test.for([
  [Keyed, { unit: "C", base: null, zz: true }, {}, "a3 01 61 43 21 f6 62 7a 7a f5"],
  [Keyed, { unit: "C", base: null, zz: true }, { omitNone: true }, "a2 01 61 43 62 7a 7a f5"],
  [
    p.struct({ aa: p.u8, z: p.f64 }),
    { aa: 1, z: 1.5 },
    { deterministic: true, dialect: "minicbor" },
    "a2 61 7a f9 3e 00 62 61 61 01",
  ],
  [p.struct({ a: p.u8 }), { a: 1 }, { structs: "array" }, "81 01"],
  [p.tuple([p.unit, p.char, p.f64]), [null, "A", 1.5], {}, "83 f6 61 41 f9 3e 00"],
  [p.tuple([p.unit, p.char, p.f32]), [null, "A", 1.5], { dialect: "minicbor" }, "83 80 18 41 fa 3f c0 00 00"],
  [p.tuple([p.i16, p.u32]), [-1, 1], { integers: "fixed" }, "82 39 00 00 1a 00 00 00 01"],
  [p.i128, -(2n ** 64n), {}, "3b ff ff ff ff ff ff ff ff"],
  [p.i128, -(2n ** 127n), {}, `c3 50 7f${" ff".repeat(15)}`],
  [p.timestamp, new Date(1363896240500), {}, "c1 fb 41 d4 52 d9 ec 20 00 00"],
  [p.seq(p.any), [new cbor.Tag(6, [undefined]), 2n ** 64n], {}, "82 c6 81 f7 c2 49 01 00 00 00 00 00 00 00 00"],
])("case %# goes both ways", ([schema, value, options, text]) => {
  expect(hex(cbor.codec(schema, options).encode(value))).toBe(text);
  expect(decode(schema, text)).toEqual(value);
});

test.for([
  [Keyed, "bf 62 7a 7a f4 63 6e 65 77 c6 9f 5f ff ff 01 7f 61 43 ff ff", { unit: "C", base: null, zz: false }],
  [p.tuple([p.seq(p.u8), p.option(p.u8), p.option(p.u8)]), "9f 9f ff f6 f7 ff", [[], null, null]],
  [p.u8, "c2 43 00 00 07", 7],
  [p.bytes, "83 07 c2 5f 41 01 ff 09", bytes("07 01 09")],
  [p.seq(p.option(p.u8)), "82 d9 d9 f7 f6 c6 01", [null, 1]],
  [p.string, "d9 d9 f7 d8 20 61 61", "a"],
  [p.enum({ A: p.seq(p.u8) }), "bf 61 41 9f 01 ff ff", { tag: "A", value: [1] }],
  [p.enum({ M: { x: p.u8 } }, { tag: "t" }), "bf 61 78 05 7f 61 74 ff 7f 61 4d ff ff", { tag: "M", value: { x: 5 } }],
  [p.timestamp, "c0 74 32 30 31 33 2d 30 33 2d 32 31 54 32 30 3a 30 34 3a 30 30 5a", new Date(1363896240000)],
])("other form %# is read", ([schema, text, value]) => {
  expect(decode(schema, text)).toEqual(value);
});

test.for([
  [p.i64, "3b 80 00 00 00 00 00 00 00", "found -9223372036854775809"],
  [p.u64, "c2 49 01 00 00 00 00 00 00 00 00", "found a bignum"],
  [p.u128, "c3 49 01 00 00 00 00 00 00 00 00", "found a bignum"],
  [p.u128, "3b ff ff ff ff ff ff ff ff", "found -18446744073709551616"],
  [p.i128, `c2 50 80${" 00".repeat(15)}`, "found a bignum"],
  [p.u128, `c2 51 01${" 00".repeat(16)}`, "found a bignum"],
  [p.i8, "c3 05", "directly under a bignum's tag"],
  [p.i128, "c3 d8 40 41 05", "directly under a bignum's tag"],
  [p.timestamp, "c0 c1 01", "under a time's"],
  [p.u128, `50${" 00".repeat(16)}`, "found 16 bytes"],
  [p.u128, "f0", "found the simple value 16"],
  [p.f32, "fb 3f b9 99 99 99 99 99 9a", "found 0.1"],
  [p.timestamp, "01", "expected a time, found 1"],
  [p.tuple([p.u8]), "9f 01 02 ff", "found an array of 2"],
])("case %# does not fit, and is not rounded", ([schema, text, words]) => {
  expect(failure(() => decode(schema, text))).toMatchObject({
    code: "BadValue",
    message: expect.stringContaining(words),
  });
});

test("bounds hold for indefinite lengths, and tags count as depth", () => {
  expect(failure(() => decode(p.bounded(p.string, 1), "7f 61 61 61 62 ff")).code).toBe("TooLong");
  expect(failure(() => decode(p.u8, "c6 c6 c6 00", { limits: { maxDepth: 2 } })).code).toBe("TooDeep");
  expect(failure(() => decode(p.seq(p.seq(p.u8)), "82 9f 01 ff 9f 61 61 ff"))).toMatchObject({
    path: [1, 0],
    offset: 5,
  });
});

test("frames, checksums and workers take CBOR as they take postcard", async () => {
  const framed = cbor.codec(Keyed, { cobs: true, crc: p.CRC_32_ISCSI });
  const value = { unit: "é", base: 1, zz: true };
  const items = new Array(20_000).fill("a");
  const workers = pool({ size: 1 });
  try {
    expect(await workers.decodeAll(framed, Buffer.concat([framed.encode(value), framed.encode(value)]))).toEqual([
      value,
      value,
    ]);
    const large = bytes(`d9d9f7 9f${"7f6161ff".repeat(items.length)}ff`);
    expect(await workers.decode(cbor.codec(), large)).toEqual(new cbor.Tag(55799, items));
  } finally {
    await workers.close();
  }
});

test("a fault that is found on the way to a break has its offset, and no other item's path", () => {
  for (const schema of [undefined, p.struct({ a: p.seq(p.u8), b: p.u8 })]) {
    expect(failure(() => decode(schema, "a2 61 61 9f 01 ff 61 62 1c")).message).toBe(
      "BadEncoding at offset 8: expected a value, found 1c, which is not well-formed CBOR there",
    );
  }
});

test("a borrowed slice is written as the bytes that serde reads it from", () => {
  const written = ["Serialize, Deserialize", "Serialize"].map((derives) => {
    const schema = schemasFromRust(`#[derive(${derives})] struct B<'a> { a: &'a [u8] }`).get("B");
    return hex(cbor.codec(schema).encode({ a: bytes("01 02") }));
  });
  expect(written).toEqual(["a1 61 61 42 01 02", "a1 61 61 82 01 02"]);
});

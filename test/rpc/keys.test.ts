// The keys are those of postcard-schema 0.2.5 and postcard-rpc 0.12.1.

import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { expect, test } from "vitest";
import { failure, hex } from "../hex.js";

test.for([
  [p.enum({ A: null, B: p.struct({ a: p.u32, b: p.string }) }), "8b 80 34 1b 6b 08 da 62"],
  [p.bytes, "7d 5b f4 b1 99 bf f2 8c"],
  [p.bounded(p.asTyped(p.seq(p.u8)), 9), "7d 5b f4 b1 99 bf f2 8c"],
  [p.seq(p.transform(p.fixint(p.u16, "le"), { decode: String, encode: Number })), "c3 6e f5 b1 99 61 f3 8c"],
  [
    p.result(
      p.u8,
      p.lazy(() => p.unit),
    ),
    "73 d7 28 6f 35 9a 29 64",
  ],
])("key %# is the crate's, whatever views and bounds the schema has", ([schema, key]) => {
  expect(hex(rpc.key("test_path", schema))).toBe(key);
  expect(hex(rpc.topic("test_path", schema).key)).toBe(key);
});

test("the standard paths have the crate's keys", () => {
  expect([hex(rpc.ping.requestKey), hex(rpc.logging.key)]).toEqual([
    "91 7c 6c f2 24 ef ed e8",
    "14 c7 7a 72 f0 49 87 a3",
  ]);
});

test("a recursive or vast type has no key", () => {
  const Tree = p.seq(p.lazy(() => Tree));
  const doubled = Array.from({ length: 60 }).reduce((half) => p.tuple([half, half]), p.u8);
  for (const schema of [Tree, doubled, p.array(p.u8, 2 ** 31)])
    expect(failure(() => rpc.key("a", schema)).code).toBe("BadSchema");
});

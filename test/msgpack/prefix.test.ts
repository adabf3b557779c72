import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";

test.for([
  ["with a schema", p.seq(p.u8)],
  ["without one", undefined],
])("MessagePack follows its length, %s", async ([, schema]) => {
  const codec = msgpack.codec(schema, { prefix: "u16le" });
  expect(hex(codec.encode([1, 2]))).toBe("03 00 92 01 02");
  const seen = [];
  const onError = (error, frame) => seen.push([error.code, hex(frame)]);
  const input = bytes("02 00 91 01 02 00 92 01 01 00 90 09 00 90");
  for await (const value of p.messages(codec, input, { onError })) seen.push(value);
  expect(seen).toEqual([[1], ["UnexpectedEnd", "02 00 92 01"], [], ["UnexpectedEnd", "09 00 90"]]);
});

test("p.rest is no MessagePack value", () => {
  expect(failure(() => msgpack.codec(p.rest, { cobs: true })).code).toBe("BadSchema");
});

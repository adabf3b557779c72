import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { bytes, failure } from "../hex.js";

test.for([
  ["postcard", p.codec(p.seq(p.bool)), "01 01", "01 02"],
  ["a frame", p.codec(p.seq(p.bool), { cobs: true }), "03 01 01 00", "09 01 00"],
])("safeDecode returns what decode returns or throws: %s", ([, { decode, safeDecode }, good, bad]) => {
  expect(safeDecode(bytes(good))).toEqual({ ok: true, value: [true] });
  for (const input of [bytes(bad), bytes(""), "text", null]) {
    expect(safeDecode(input)).toEqual({ ok: false, error: failure(() => decode(input)) });
  }
});

test("safeDecode returns what a transform threw as the cause", () => {
  const codec = p.codec(p.transform(p.string, { decode: JSON.parse, encode: JSON.stringify }));
  const { error } = codec.safeDecode(bytes("01 3f"));
  expect([error.code, error.cause.name]).toEqual(["BadValue", "SyntaxError"]);
});

test("safeDecode throws an error that is not about the input", () => {
  const codec = p.codec(p.u8);
  codec.decode = () => {
    throw new Error("the host refuses");
  };
  expect(() => codec.safeDecode(bytes("00"))).toThrow("the host refuses");
});

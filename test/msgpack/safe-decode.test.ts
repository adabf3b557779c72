import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { expect, test } from "vitest";
import { bytes, failure } from "../hex.js";

test.for([
  ["with a schema", msgpack.codec(p.seq(p.bool)), "91 01"],
  ["without one", msgpack.codec(), "91 c1"],
])("safeDecode returns what decode returns or throws, %s", ([, { decode, safeDecode }, bad]) => {
  expect(safeDecode(bytes("91 c3"))).toEqual({ ok: true, value: [true] });
  expect(safeDecode(bytes(bad))).toEqual({ ok: false, error: failure(() => decode(bytes(bad))) });
});

import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { expect, test } from "vitest";
import { heapsOverJson } from "./heaps.js";

test.for([true, false])("objects with integer-like keys take about the heap of JSON.parse: eval %s", (canEval) => {
  expect(heapsOverJson({ canEval }).filter(({ ratio }) => ratio > 3)).toEqual([]);
});

test("such keys are ordinary properties, in JavaScript's order, and a repeated one keeps its last value", () => {
  const keys = ["b", "1000", "4294967294", "1e3", "020", "-20", "", "0", "1000", "4999", "5000", "__proto__"];
  const entries = keys.map((key, index) => [key, index]);
  const expected = Object.entries(Object.getOwnPropertyDescriptors(Object.fromEntries(entries)));
  const input = p.codec(p.seq(p.tuple([p.string, p.u8]))).encode(entries);
  const objects = [
    p.codec(p.asObject(p.map(p.string, p.u8))).decode(input),
    msgpack.decode(msgpack.encode(new Map(entries))),
  ];
  for (const object of objects) expect(Object.entries(Object.getOwnPropertyDescriptors(object))).toEqual(expected);
});

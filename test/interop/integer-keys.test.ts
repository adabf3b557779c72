import { expect, test } from "vitest";
import { heapsOverJson } from "../memory/heaps.js";
import { binaryOf } from "./runtimes.js";

test("on Node's current LTS, objects with integer-like keys take about the heap of JSON.parse", () => {
  expect(heapsOverJson({ canEval: true, node: binaryOf("node") }).filter(({ ratio }) => ratio > 3)).toEqual([]);
});

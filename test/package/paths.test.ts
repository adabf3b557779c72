import { readFileSync } from "node:fs";
import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { onItsPath, takePath } from "../paths.js";
import { checkPathsAgree } from "../random/views.js";

test("all four paths agree on the Rust crate's bytes under random bounds, views and limits", () => {
  const lines = readFileSync("test/vectors/rust.jsonl", "utf8").trimEnd().split("\n");
  const schemas = lines.map((line) => checkPathsAgree(JSON.parse(line))).join();
  for (const feature of ['"max"', '"view":"number"']) expect(schemas).toContain(feature);
});

test("a call that stays on the interpreter is noticed, and so is one that falls back to it", () => {
  takePath({ emitted: true, compiled: true });
  const tooLarge = p.codec(p.tuple(new Array(5000).fill(p.u8)));
  expect(() => onItsPath(() => tooLarge.decode(new Uint8Array(5000)))).toThrow("the wrong path");
  const padded = Uint8Array.of(0, 0x80, 0x80, 0x80, 0x80, 0x80, 0);
  expect(() => onItsPath(() => p.codec(p.seq(p.u8)).decodeAll(padded))).toThrow("not sure");
});

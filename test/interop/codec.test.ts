import { readFileSync } from "node:fs";
import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { checkChunking } from "../random/chunks.js";
import { compare } from "../random/compare.js";
import { CRC_NAMES } from "../random/generate.js";
import { examplesFor, withRust } from "./examples.js";
import { VECTORS, vectorsText } from "./vectors.js";

test.each([true, false])("random schemas, values and damage agree with the Rust crate (eval: %s)", (compiled) => {
  p.init({ eval: compiled });
  const examples = examplesFor(compiled ? 1000 : 5000, 1500);
  examples.forEach(compare);
  examples.slice(0, 300).forEach(checkChunking);
  const refusals = new Set(examples.flatMap(({ decoded }) => decoded.map(({ error }) => error)));
  for (const code of [
    "UnexpectedEnd",
    "BadVarint",
    "BadBool",
    "BadChar",
    "BadUtf8",
    "BadOption",
    "BadEncoding",
    "BadCrc",
  ]) {
    expect(refusals).toContain(`Deserialize${code}`);
  }
});

test("each flavor and the stack agree with the Rust crate around one and two full COBS blocks", () => {
  const checksums = [undefined, ...CRC_NAMES.map((name) => ({ name, width: Number(name.split("_")[1]) }))];
  const sizes = [254, 508].flatMap((edge) => Array.from({ length: 15 }, (_, index) => edge - 12 + index));
  const values = sizes.flatMap((size) => ["5a".repeat(size), `${"5a".repeat(size)}00`, `00${"5a".repeat(size)}`]);
  const schema = { postcardSchema: 1, root: "bytes" };
  const drafts = checksums.flatMap((crc, seed) =>
    [true, false].map((cobs) => ({ seed, schema, options: { cobs, crc }, values })),
  );
  withRust(drafts, 200).forEach(compare);
});

test("the committed vectors are what the Rust crate gives", () => {
  expect(readFileSync(VECTORS, "utf8") === vectorsText()).toBe(true);
});

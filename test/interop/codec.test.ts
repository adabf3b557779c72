import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PATHS, takePath } from "../paths.js";
import { checkChunking } from "../random/chunks.js";
import { compare } from "../random/compare.js";
import { CRC_NAMES } from "../random/generate.js";
import { checkPathsAgree } from "../random/views.js";
import { examplesFor, withRust } from "./examples.js";
import { VECTORS, vectorsText } from "./vectors.js";

test.for(PATHS)("random schemas, values and damage agree with the Rust crate: %o", (path) => {
  takePath(path);
  const examples = examplesFor(1000 + 4000 * PATHS.indexOf(path), 1500);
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

test("all paths agree under random bounds, views and limits", () => {
  const schemas = examplesFor(20_000, 1500).map(checkPathsAgree).join();
  for (const feature of ['"max"', '"view":"number"', '"view":"columns"']) expect(schemas).toContain(feature);
});

test("each flavor and the stack agree with the Rust crate around one and two full COBS blocks", () => {
  const checksums = [undefined, ...CRC_NAMES.map((name) => ({ name, width: Number(name.split("_")[1]) }))];
  const sizes = [254, 508].flatMap((edge) => Array.from({ length: 15 }, (_, index) => edge - 12 + index));
  const values = sizes.flatMap((size) => ["5a".repeat(size), `${"5a".repeat(size)}00`, `00${"5a".repeat(size)}`]);
  const schema = { postcardSchema: 1, root: "bytes" };
  const drafts = checksums.flatMap((crc, seed) =>
    [true, false].map((cobs) => ({ seed, schema, options: { cobs, crc }, values })),
  );
  const examples = withRust(drafts, 200);
  for (const path of PATHS) {
    takePath(path);
    examples.forEach(compare);
  }
});

test("the committed vectors are what the Rust crate gives", () => {
  expect(readFileSync(VECTORS, "utf8") === vectorsText()).toBe(true);
});

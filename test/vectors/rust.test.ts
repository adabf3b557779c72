import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkChunking } from "../random/chunks.js";
import { compare } from "../random/compare.js";

const lines = readFileSync(new URL("rust.jsonl", import.meta.url), "utf8")
  .trimEnd()
  .split("\n");
const examples = lines.map((line) => JSON.parse(line));

test("the codec does what the Rust crate did, with good and damaged bytes", () => {
  expect(examples.length).toBeGreaterThan(100);
  examples.forEach(compare);
});

test("an accumulator gives the same results however the Rust crate's bytes are cut", () => {
  examples.forEach(checkChunking);
});

test("the comparison notices a wrong byte and a wrong refusal", () => {
  const example = { schema: { postcardSchema: 1, root: "bool" }, options: {}, values: [true], inputs: ["02"] };
  const right = { encoded: ["01"], decoded: [{ error: "DeserializeBadBool" }] };
  compare({ ...example, ...right });
  expect(() => compare({ ...example, ...right, encoded: ["00"] })).toThrow();
  expect(() => compare({ ...example, ...right, decoded: [{ error: "DeserializeBadOption" }] })).toThrow();
});

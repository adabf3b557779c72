// The examples that `npm test` uses without Rust. Run this file with tsx to write them again.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { examplesFor } from "./examples.js";

export const VECTORS = new URL("../vectors/rust.jsonl", import.meta.url);

export function vectorsText() {
  const lines = examplesFor(0, 400, 5).map((example) => `${JSON.stringify(example)}\n`);
  return lines.filter((line) => line.length < 1200).join("");
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) writeFileSync(VECTORS, vectorsText());

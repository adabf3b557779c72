// What the package costs before it does any work.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { bundle } from "../../scripts/bundle-size.js";
import { duration, median, table } from "../report.js";

const STARTS = 41;

const FIRST_DECODE = `
  import * as p from "postcard-wasm";
  p.codec(p.struct({ id: p.u32, label: p.string })).decode(Uint8Array.of(1, 1, 65));`;

/** From a file inside the package, so that the program can import it by name. */
function start(program: string): number {
  writeFileSync("build/start.js", program);
  const before = performance.now();
  execFileSync(process.execPath, ["build/start.js"]);
  return (performance.now() - before) * 1e6;
}

export function footprint(): void {
  const pairs = Array.from({ length: STARTS }, () => [start(""), start(FIRST_DECODE)]);
  table("Footprint", [
    ["Measure", "Value"],
    ["A Node start with an empty module", duration(median(pairs.map(([empty]) => empty)))],
    ["Added to it by the import and a first decode", duration(median(pairs.map(([empty, ours]) => ours - empty)))],
    ["A minified bundle with one struct codec, gzipped", `${bundle().gzipped.toLocaleString("en")} bytes`],
    [
      "The same with every export of the main entry",
      `${bundle('export * from "postcard-wasm";').gzipped.toLocaleString("en")} bytes`,
    ],
  ]);
}

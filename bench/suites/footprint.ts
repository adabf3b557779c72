// What the package costs before it does any work.

import { execFileSync } from "node:child_process";
import { bundle } from "../../scripts/bundle-size.js";
import { duration, median, table } from "../report.js";

const STARTS = 41;

const FIRST_DECODE = `
  import * as p from "postcard-wasm";
  p.codec(p.struct({ id: p.u32, label: p.string })).decode(Uint8Array.of(1, 1, 65));`;

function start(program: string): number {
  const before = performance.now();
  execFileSync(process.execPath, ["--input-type=module", "--eval", program]);
  return (performance.now() - before) * 1e6;
}

export function footprint(): void {
  const added = Array.from({ length: STARTS }, () => start(FIRST_DECODE) - start(""));
  table("Footprint", [
    ["Measure", "Value"],
    ["Added to a Node start by the import and a first decode", duration(median(added))],
    ["A minified bundle with one struct codec, gzipped", `${bundle().gzipped.toLocaleString("en")} bytes`],
    [
      "The same with every export of the main entry",
      `${bundle('export * from "postcard-wasm";').gzipped.toLocaleString("en")} bytes`,
    ],
  ]);
}

// `npm start`: decodes readings.bin, which the Rust crate wrote from the types in firmware.rs.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";

const SOURCE = "examples/capture/firmware.rs";
const CAPTURE = "examples/capture/readings.bin";
const SHOWN = 7;

const args = ["decode", "--schema", SOURCE, "--type", "Reading", "--cobs", "--crc", "CRC-32/ISCSI", CAPTURE];
const lines = execFileSync(process.execPath, ["dist/cli.js", ...args], { encoding: "utf8" })
  .trimEnd()
  .split("\n");
console.log(
  [`$ postcard ${args.join(" ")}`, ...lines.slice(0, SHOWN), `... and ${lines.length - SHOWN} more\n`].join("\n"),
);

// The same through the library, over and over, for the rate.
const codec = p.codec(schemasFromRust(readFileSync(SOURCE, "utf8")).get("Reading"), {
  cobs: true,
  crc: p.CRC_32_ISCSI,
});
const capture = readFileSync(CAPTURE);
const start = performance.now();
let decoded = 0;
while (performance.now() - start < 300) decoded += codec.decodeAll(capture).length;
console.log(
  `The library decodes them at ${(decoded / (performance.now() - start) / 1000).toFixed(1)} million records a second.`,
);

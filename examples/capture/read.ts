// Decodes readings.bin, which the Rust crate wrote from the types in firmware.rs.

import { readFileSync } from "node:fs";
import * as p from "postcard-wasm";

const Mode = p.enum({ Idle: null, Run: p.u16, Move: [p.i16, p.i16], Fault: { code: p.u8 } });
const Reading = p.struct({ id: p.u32, celsius: p.f32, mode: Mode, label: p.option(p.string), samples: p.seq(p.i16) });
const codec = p.codec(Reading, { cobs: true, crc: p.CRC_32_ISCSI });

const capture = readFileSync(new URL("readings.bin", import.meta.url));
const readings = codec.decodeAll(capture);
for (const reading of readings.slice(0, 7)) console.log(JSON.stringify(reading));

const start = performance.now();
let decoded = 0;
while (performance.now() - start < 300) decoded += codec.decodeAll(capture).length;
const rate = decoded / (performance.now() - start) / 1000;
console.log(`${readings.length} records in ${capture.length} bytes, at ${rate.toFixed(1)} million records a second`);

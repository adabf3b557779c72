import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { Readable } from "node:stream";
import * as p from "postcard-wasm";
import { SerialPort } from "serialport";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";
import { examplesIn } from "../docs/examples.js";
import { background, serialLine, simulator, wire } from "./guides-device.js";
import { rustProgram } from "./peer.js";
import { device } from "./sender.js";

const Mode = p.enum({ Idle: null, Run: p.u16, Move: [p.i16, p.i16], Fault: { code: p.u8 } });
const Reading = p.struct({ id: p.u32, celsius: p.f32, mode: Mode, label: p.option(p.string), samples: p.seq(p.i16) });
const codec = p.codec(Reading, { cobs: true, crc: p.CRC_32_ISCSI });

const capture = (count) => execFileSync(rustProgram("sender"), ["file", String(count)], { maxBuffer: 2 ** 26 });

test("of 100,000 frames on a noisy serial line, exactly the undamaged ones arrive", async () => {
  const { path, start } = await device(100_000);
  const port = new SerialPort({ path, baudRate: 921_600 });
  await once(port, "open");
  start();

  const received = [];
  const errors = [];
  for await (const reading of Readable.toWeb(port).pipeThrough(
    p.decodeStream(codec, { onError: (e) => errors.push(e) }),
  )) {
    received.push(reading);
    if (reading.id === 99_999) break;
  }
  const undamaged = codec.decodeAll(capture(100_000)).filter(({ id }) => id % 100 !== 37);
  expect(received.length).toBe(99_000);
  expect(JSON.stringify(received) === JSON.stringify(undamaged)).toBe(true);
  expect(errors.length).toBe(1000);
  expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(["BadCrc", "BadEncoding"]));
});

test("the serial recipe sends its command, notices that a busy device is unplugged, and finds it again", async () => {
  const { code } = examplesIn("docs/guides/serial-port.md").find(({ needs }) => needs === "serial");
  const folder = folderWith({ "serial.ts": code });
  postcard(`gen -s examples/device/firmware.rs --target ts --cobs --crc CRC-32/ISCSI --out ${folder}/firmware.ts`);
  const { port } = await simulator(".", onTestFinished);
  const path = `${folder}/port`;
  const recipe = background(`node --import tsx ${folder}/serial.ts ${path}`, ".", onTestFinished);
  await recipe.line(/^no device: .*No such file/);

  const flood = Buffer.alloc(3000, Uint8Array.of(2, 7, 0));
  for (const isBusy of [true, false]) {
    const { path: terminal, line, unplug } = await serialLine(onTestFinished);
    rmSync(path, { force: true });
    symlinkSync(terminal, path);
    await recipe.line(/^connected$/);
    wire(line, port);
    await recipe.line(/^[\d.]+ On$/);
    if (isBusy) {
      for (let count = 0; count < 1000; count++) line.write(flood);
      await recipe.line(/^dropped: UnexpectedEnd|^dropped: BadCrc/);
    }
    unplug();
    await recipe.line(/^no device: /);
  }
});

test("the example's capture is what the Rust crate writes", () => {
  expect(readFileSync("examples/capture/readings.bin").equals(capture(1000))).toBe(true);
});

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import * as p from "postcard-wasm";
import { SerialPort } from "serialport";
import { expect, onTestFinished, test } from "vitest";
import { examplesIn, startExample } from "../docs/examples.js";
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

test("the serial example in the docs reads from a port, and ends when a busy device is unplugged", async () => {
  const { path, start, unplug } = await device(1_000_000);
  const example = startExample(
    examplesIn("docs/reference/streams.md").find(({ needs }) => needs === "serial"),
    [path],
  );
  onTestFinished(() => void example.kill());
  const lines = createInterface(example.stdout)[Symbol.asyncIterator]();
  expect((await lines.next()).value).toBe("listening");
  start();
  expect((await lines.next()).value).toBe("0 21.5");
  const exit = once(example, "exit");
  unplug();
  while (!(await lines.next()).done);
  expect(await exit).toEqual([1, null]);
});

test("the example's capture is what the Rust crate writes", () => {
  expect(readFileSync("examples/capture/readings.bin").equals(capture(1000))).toBe(true);
});

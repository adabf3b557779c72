import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { postcard } from "../cli/run.js";
import { examplesIn, expectedLines } from "../docs/examples.js";
import { bytes, hex } from "../hex.js";
import { appOf } from "./apps.js";
import { STATUS } from "./driver.js";

const generated = (args) => postcard(`gen --target assemblyscript ${args}`).out;

test.for(examplesIn("docs/devices.md").filter(({ needs }) => needs === "assemblyscript"))(
  "$name returns what it says",
  async (example) => {
    const firmware = generated("--schema examples/capture/firmware.rs --cobs --crc crc32c");
    const app = await appOf({ "app.ts": example.code, "messages.ts": firmware });
    expect([String(app.call("main"))]).toEqual(expectedLines(example));
  },
);

test("the accumulator reports each bad frame once, and never reads a long frame's tail", async () => {
  const app = await appOf({
    "app.ts": `import { Accumulator, Status } from "postcard-wasm/assembly";
      const frames = Accumulator.over(memory.data(3), 3);
      export function push(byte: u8): i32 {
        if (!frames.push(byte)) return 1000;
        const reader = frames.open();
        const value = reader.u8();
        return reader.status === Status.Ok ? i32(value) : -reader.status;
      }`,
  });
  const line = bytes("00 02 07 00 00 05 11 00 01 00 02 01 02 01 02 01 00 03 09 01 00");
  const results = Array.from(line, (byte) => app.call("push", byte)).filter((result) => result !== 1000);
  expect(results.map((result) => STATUS[-result] ?? result)).toEqual([
    7,
    "BadEncoding",
    "UnexpectedEnd",
    "TooLarge",
    9,
  ]);
});

test("generated accessors give the fields of the Rust crate's capture", async () => {
  const app = await appOf({
    "firmware.ts": generated("--schema examples/capture/firmware.rs --cobs --crc crc32c"),
    "app.ts": `import { Mode, Reading } from "./firmware";
      const reading = Reading.create();
      export const input = memory.data(200);
      export function next(at: usize): i32 { return reading.decode(at, input + 200 - at); }
      export function speed(): i32 { return reading.mode.tag === Mode.Run ? reading.mode.asRun : -1; }
      export function celsius(): f32 { return reading.celsius; }
      export function label(): usize { return reading.label.some ? reading.label.value.start : 0; }
      export function last(): i32 { return reading.samples.at(reading.samples.length - 1); }`,
  });
  let at = app.exports.input.value;
  app.poke(at, readFileSync("examples/capture/readings.bin").subarray(0, 200));
  for (const _ of [0, 1, 2, 3]) at += app.call("next", at);
  expect(["speed", "celsius", "last"].map((name) => app.call(name))).toEqual([1497, 23.5, 1999]);
  expect(hex(app.peek(app.call("label"), 6))).toBe(hex(Buffer.from("Küche")));
});

test("MessagePack is written and read with no heap, and a full slice or a wrong type is a status", async () => {
  const app = await appOf({
    "app.ts": `import { MessagePackReader, MessagePackWriter, Reader, Slice } from "postcard-wasm/assembly";
      export const buffer = memory.data(64);
      const text = memory.data<u8>([0x68, 0x69]);
      export function write(room: usize): i32 {
        const slice = Slice.over(buffer, room);
        const out = MessagePackWriter.into<Slice>(slice);
        out.map(1); out.string(text, 2); out.array(9);
        out.nil(); out.bool(true); out.unsigned(300); out.signed(-200); out.f32(1.5); out.f64(-2);
        out.bytes(text, 1); out.ext(7, text, 2); out.timestamp(1, 0);
        return out.finish() ? -out.finish() : i32(slice.length);
      }
      export function read(length: usize, bits: u32): f64 {
        const reader = MessagePackReader.from(Reader.over(buffer, length));
        let sum = f64(reader.map() + reader.string() + reader.array() + u32(reader.option()) + u32(reader.bool()));
        sum += f64(reader.unsigned(bits)) + f64(reader.signed(16)) + reader.f32() + reader.f64();
        reader.skip();
        sum += f64(reader.ext()) + f64(reader.type) + f64(reader.timestamp());
        return reader.input.status ? f64(-reader.input.status) : sum;
      }`,
  });
  const message =
    "81 a2 68 69 99 c0 c3 cd 01 2c d1 ff 38 ca 3f c0 00 00 cb c0 00 00 00 00 00 00 00 c4 01 68 d5 07 68 69 d6 ff 00 00 00 01";
  expect([STATUS[-app.call("write", 39)], app.call("write", 40), hex(app.peek(app.exports.buffer.value, 40))]).toEqual([
    "BufferFull",
    40,
    message,
  ]);
  expect([app.call("read", 40, 16), STATUS[-app.call("read", 40, 8)], STATUS[-app.call("read", 39, 16)]]).toEqual([
    122.5,
    "BadValue",
    "UnexpectedEnd",
  ]);
});

test("CBOR is written and read with no heap, with tags, short floats and indefinite lengths", async () => {
  const app = await appOf({
    "app.ts": `import { CborReader, CborWriter, Kind, Reader, Slice } from "postcard-wasm/assembly";
      export const buffer = memory.data(64);
      const text = memory.data<u8>([0x68, 0x69]);
      export function write(room: usize): i32 {
        const slice = Slice.over(buffer, room);
        const out = CborWriter.into<Slice>(slice);
        out.map(1); out.string(text, 2); out.array(10);
        out.simple(23); out.bool(true); out.unsigned(1000); out.signed(-100); out.f32(100000); out.f64(1.5); out.f64(1.1);
        out.startMap(); out.nil(); out.tag(32); out.bytes(text, 1); out.end();
        out.tag(1); out.unsigned(7);
        out.startArray(); out.unsigned(1); out.unsigned(2); out.end();
        return out.finish() ? -out.finish() : i32(slice.length);
      }
      export function read(length: usize, bits: u32): f64 {
        const reader = CborReader.from(Reader.over(buffer, length));
        let sum = f64(reader.map() + reader.string() + reader.array() + u32(reader.option()) + u32(reader.bool()));
        sum += f64(reader.unsigned(bits)) + f64(reader.signed(8)) + reader.f32() + reader.f32() + floor(reader.f64());
        reader.skip();
        sum += f64(reader.tag() + reader.unsigned(8));
        if (reader.next() === Kind.Indefinite) while (reader.more()) sum += f64(reader.unsigned(8));
        return reader.input.status ? f64(-reader.input.status) : sum;
      }
      export function skip(length: usize): i32 {
        const reader = CborReader.from(Reader.over(buffer, length));
        reader.skip();
        return reader.input.status;
      }`,
  });
  const message =
    "a1 62 68 69 8a f7 f5 19 03 e8 38 63 fa 47 c3 50 00 f9 3e 00 fb 3f f1 99 99 99 99 99 9a bf f6 d8 20 41 68 ff c1 07 9f 01 02 ff";
  const buffer = app.exports.buffer.value;
  expect([STATUS[-app.call("write", 41)], app.call("write", 42), hex(app.peek(buffer, 42))]).toEqual([
    "BufferFull",
    42,
    message,
  ]);
  expect([app.call("read", 42, 16), STATUS[-app.call("read", 42, 8)], STATUS[-app.call("read", 41, 16)]]).toEqual([
    100_927.5,
    "BadValue",
    "UnexpectedEnd",
  ]);
  const skipped = ["7f 61 61 ff", "ff", "bf 01 ff", "5f 61 61 ff", "9f".repeat(17)].map((text) => {
    app.poke(buffer, bytes(text));
    return STATUS[app.call("skip", bytes(text).length)];
  });
  expect(skipped).toEqual(["Ok", "BadEncoding", "BadEncoding", "BadEncoding", "TooDeep"]);
});

import { setTimeout } from "node:timers/promises";
import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { bytes, hex } from "../hex.js";

const framed = p.codec(p.u8, { cobs: true });

async function drain(readable, seen = []) {
  try {
    for await (const value of readable) seen.push(value);
  } catch (error) {
    seen.push(`threw ${error.code ?? error.message}`);
  }
  return seen;
}

const through = (chunks, stream) => ReadableStream.from(chunks).pipeThrough(stream);

test.for([{}, { cobs: true, crc: p.CRC_16_USB }])("values pass through both streams, null too: %o", async (options) => {
  const codec = p.codec(p.option(p.string), options);
  const values = Array.from({ length: 1000 }, (_, index) => (index % 3 ? `${index}` : null));
  expect(await drain(through(values, p.encodeStream(codec)).pipeThrough(p.decodeStream(codec)))).toEqual(values);
  const chunk = Buffer.concat(values.map(codec.encode));
  expect(await drain(through([chunk], p.decodeStream(codec)))).toEqual(values);
});

test("without onError, the good messages before a bad one are still read", async () => {
  const chunks = [bytes("02 07 00 02 08 00 05 11 00 02 09 00")];
  expect(await drain(through(chunks, p.decodeStream(framed)))).toEqual([7, 8, "threw BadEncoding"]);
});

test("onError gets each bad message in its place, and an unfinished last one", async () => {
  const seen = [];
  const stream = p.decodeStream(framed, { onError: ({ code, offset }) => seen.push(`${code} at ${offset}`) });
  await drain(through([bytes("02 07 00 05 11"), bytes("00 02 09 00 02")], stream), seen);
  expect(seen).toEqual([7, "BadEncoding at 3", 9, "UnexpectedEnd at 9"]);
});

test("what onError throws errors the stream", async () => {
  const stream = p.decodeStream(framed, {
    onError: () => {
      throw new Error("enough");
    },
  });
  expect(await drain(through([bytes("02 07 00 05 00")], stream))).toEqual([7, "threw enough"]);
});

test("a value that cannot be encoded errors the stream, after the good ones", async () => {
  const [first, last] = await drain(through([7, 256, 8], p.encodeStream(framed)));
  expect([hex(first), last]).toEqual(["02 07 00", "threw BadValue"]);
});

test.for([
  ["decodeStream", () => p.decodeStream(framed), bytes("02 07 00")],
  ["encodeStream", () => p.encodeStream(framed), 7],
])("%s holds back its source, and cancels it", async ([, make, chunk]) => {
  let pulled = 0;
  let reason: unknown;
  const source = new ReadableStream({
    pull: (controller) => ++pulled && controller.enqueue(chunk),
    cancel: (why) => {
      reason = why;
    },
  });
  const stream = make();
  const reader = source.pipeThrough(stream).getReader();
  await reader.read();
  await setTimeout(20);
  expect(stream).toBeInstanceOf(TransformStream);
  expect(pulled).toBeLessThan(6);
  await reader.cancel("done");
  await expect.poll(() => reason).toBe("done");
});

test.for([p.decodeStream, p.encodeStream])("a schema in place of a codec is refused at once: %#", (make) => {
  expect(() => make(p.u8)).toThrow(/^BadSchema: expected codec to be a codec/);
});

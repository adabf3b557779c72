// Two million telemetry records that arrive in chunks.

import { equal } from "node:assert";
import { Readable } from "node:stream";
import { Packr, UnpackrStream } from "msgpackr";
import * as p from "postcard-wasm";
import { isolated } from "../isolated.js";
import { peakBytes } from "../peak.js";
import { median, megabytes, ratio, table } from "../report.js";
import type { Settings } from "../settings.js";
import { records, Telemetry, telemetry } from "../workloads.js";

const CHUNK = 65_536;
const FRAMES = 2_000_000;
const DISTINCT = 100_000;

type Reading = p.Infer<typeof Telemetry>;

const FRAMINGS: Record<string, p.CodecOptions> = {
  unframed: {},
  COBS: { cobs: true },
  "a length prefix": { prefix: "u16be" },
  "CRC-32 in COBS": { cobs: true, crc: p.CRC_32_ISCSI },
};

/** `count` records, as chunks of one block that repeats. */
export function* chunks(encode: (record: Reading) => Uint8Array, count: number): Generator<Buffer> {
  const block = Buffer.concat(records(telemetry, DISTINCT).map((record) => Buffer.from(encode(record))));
  const twice = Buffer.concat([block, block]);
  const total = (block.length * count) / DISTINCT;
  for (let at = 0; at < total; at += CHUNK) {
    yield twice.subarray(at % block.length, (at % block.length) + Math.min(CHUNK, total - at));
  }
}

/** Reads `count` records by one route, in this process. */
export async function read(route: string, framing: string, count: number): Promise<{ time: number; peak: number }> {
  const codec = p.codec(Telemetry, FRAMINGS[framing]);
  // As in its own `PackrStream`, field names are sent once.
  const packr = new Packr({ sequential: true });
  const input = [...chunks(route.startsWith("msgpackr") ? (record) => packr.pack(record) : codec.encode, count)];
  let sum = 0;
  const consume = (record: Reading): void => {
    sum += record.battery;
  };

  const start = performance.now();
  if (route === "msgpackr's stream") {
    const stream = new UnpackrStream().on("data", consume);
    await new Promise((resolve) => setImmediate(resolve));
    for (const chunk of input) stream.write(chunk);
    await new Promise((resolve) => stream.on("end", resolve).end());
  } else if (route === "msgpackr's stream, by for await") {
    for await (const record of Readable.from(input).pipe(new UnpackrStream())) consume(record);
  } else if (route === "accumulator") {
    const { feed } = codec.accumulator();
    for (const chunk of input) for (const received of feed(chunk)) if (received.ok) consume(received.value);
  } else {
    const source = new ReadableStream<Uint8Array>({
      pull: (controller) => (input.length ? controller.enqueue(input.shift() as Buffer) : controller.close()),
    });
    const messages = route === "p.messages" ? p.messages(codec, source) : source.pipeThrough(p.decodeStream(codec));
    for await (const record of messages) consume(record);
  }
  const result = { time: performance.now() - start, peak: peakBytes() };
  equal(sum, (records(telemetry, DISTINCT).reduce((all, { battery }) => all + battery, 0) * count) / DISTINCT);
  return result;
}

export function streams({ runs }: Settings): void {
  const measure = (route: string, framing: string, count = FRAMES): Awaited<ReturnType<typeof read>> =>
    isolated(import.meta.url, read, route, framing, count);
  const routes = [
    ["msgpackr's stream", "unframed"],
    ...Object.keys(FRAMINGS).map((framing) => ["accumulator", framing]),
    ["p.messages", "COBS"],
    ["decodeStream", "COBS"],
    ["msgpackr's stream, by for await", "unframed"],
  ];
  const rounds = Array.from({ length: 2 * runs + 1 }, () =>
    routes.map(([route, framing]) => measure(route, framing).time),
  );
  const against = (base: number, index: number): string =>
    ratio(median(rounds.map((times) => times[base] / times[index])));
  table("Two million telemetry records in 64 KiB chunks", [
    ["Route", "Million a second", "Against msgpackr's stream", "Against unframed"],
    ...routes.map(([route, framing], index) => [
      route.startsWith("msgpackr") ? route : `${route}, ${framing}`,
      (FRAMES / 1000 / median(rounds.map((times) => times[index]))).toFixed(1),
      against(0, index),
      route === "accumulator" ? against(1, index) : "",
    ]),
  ]);
  table("Peak memory of the process, CRC-32 in COBS", [
    ["Frames", "Accumulator", "p.messages"],
    ...[FRAMES, 10 * FRAMES].map((count) => [
      count.toLocaleString("en"),
      ...["accumulator", "p.messages"].map((route) => megabytes(measure(route, "CRC-32 in COBS", count).peak)),
    ]),
  ]);
}

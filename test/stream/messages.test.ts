import { getEventListeners } from "node:events";
import { PassThrough, Readable } from "node:stream";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { FakePort } from "./serial-port.js";

const Sample = p.struct({ id: p.u16, level: p.i16 });
const SAMPLE = { id: 300, level: -2 };
const FRAME = bytes("04 ac 02 03 00");
const codec = p.codec(Sample, { cobs: true, exact: true });
const ascii = (text) => new Uint8Array(Buffer.from(text));

/** The values, each bad message as its code and bytes, and last whatever the loop threw. */
async function log(from, source, { count = Infinity, isHandled = true, signal } = {}) {
  const seen = [];
  const onError = isHandled ? (error, frame) => seen.push(`${error.code} ${hex(frame)}`) : undefined;
  try {
    for await (const value of p.messages(from, source, { onError, signal })) if (seen.push(value) >= count) break;
  } catch (thrown) {
    seen.push({ thrown: thrown instanceof p.PostcardError ? thrown.code : thrown.name });
  }
  return seen;
}

describe("the bytes of a bad frame", () => {
  test("begin with the log text that came before a frame", () => {
    const input = Buffer.concat([ascii("boot: ok\r\n"), FRAME, FRAME]);
    const [bad, good] = codec.accumulator().feed(input);
    input.fill(0);
    expect([bad.bytes, good]).toEqual([
      Uint8Array.of(...ascii("boot: ok\r\n"), 4, 0xac, 2, 3),
      { ok: true, value: SAMPLE },
    ]);
  });

  test("are cut at 1,024, and are there for a frame that is too large or has no end", () => {
    const noise = new Uint8Array(3000).fill(0x41);
    for (const limits of [{}, { maxBytes: 16 }]) {
      const { feed, end } = p.codec(Sample, { cobs: true, limits }).accumulator();
      expect(feed(Uint8Array.of(...noise, 0)).map((bad) => bad.bytes)).toEqual([noise.subarray(0, 1024)]);
      expect([...feed(ascii("panic!")), ...end()].map((bad) => bad.bytes)).toEqual([ascii("panic!")]);
    }
  });

  test("are missing where there are no frames", () => {
    expect(p.codec(p.bool).accumulator().feed(bytes("02"))[0]).not.toHaveProperty("bytes");
  });
});

test("log text can pass for a message, as in Rust, unless the codec is exact", async () => {
  const input = [ascii("\r\nboot done!\n"), FRAME];
  expect(await log(p.codec(Sample, { cobs: true }), input)).toEqual([{ id: 10, level: 49 }]);
  expect(await log(codec, input)).toEqual([expect.stringMatching(/^TrailingBytes 0d 0a 62/)]);
});

const CHUNKS = ["04 ac", "02 03 00 09 00 04 ac 02", "", "03 00 04"].map(bytes);

describe.for([
  ["an array", () => CHUNKS],
  ["one buffer", () => Buffer.concat(CHUNKS)],
  ["an ArrayBuffer", () => new Uint8Array(Buffer.concat(CHUNKS)).buffer],
  ["a generator", () => CHUNKS.values()],
  ["a Node stream", () => Readable.from(CHUNKS)],
  ["a web stream", () => ReadableStream.from(CHUNKS)],
])("from %s", ([, source]) => {
  test("bad messages go to onError in their place", async () => {
    expect(await log(codec, source())).toEqual([SAMPLE, "BadEncoding 09", SAMPLE, "UnexpectedEnd 04"]);
  });

  test("without onError, a bad message throws after the good ones before it", async () => {
    expect(await log(codec, source(), { isHandled: false })).toEqual([SAMPLE, { thrown: "BadEncoding" }]);
  });
});

/** Sources that give two messages and then wait for ever, each with a way to tell that it was let go. */
const ENDLESS = [
  [
    "a web stream",
    () => {
      let isCancelled = false;
      const start = (controller) => controller.enqueue(Buffer.concat([FRAME, FRAME]));
      const cancel = () => {
        isCancelled = true;
      };
      const source = new ReadableStream({ start, cancel });
      return [source, () => isCancelled && !source.locked];
    },
  ],
  [
    "a Node stream",
    () => {
      const source = new PassThrough();
      source.write(Buffer.concat([FRAME, FRAME]));
      return [source, () => source.destroyed];
    },
  ],
  [
    "a Web Serial port",
    () => {
      const port = new FakePort().receive(FRAME, FRAME);
      return [port, () => port.close().then(() => !port.isOpen)];
    },
  ],
];

describe.for(ENDLESS)("%s is released", ([, open]) => {
  test("by break", async () => {
    const [source, isReleased] = open();
    expect(await log(codec, source, { count: 1 })).toEqual([SAMPLE]);
    expect(await isReleased()).toBe(true);
  });

  test("by a bad message, and by an onError that throws", async () => {
    for (const onError of [undefined, (error) => Promise.reject(error)]) {
      const [source, isReleased] = open();
      const messages = p.messages(p.codec(p.bool, { cobs: true }), source, { onError });
      await expect(messages.next()).rejects.toMatchObject({ code: "BadBool" });
      expect([await isReleased(), await messages.next()]).toEqual([true, { done: true, value: undefined }]);
    }
  });

  test("by a signal, while the loop waits", async () => {
    const [source, isReleased] = open();
    const signal = AbortSignal.timeout(20);
    expect(await log(codec, source, { signal })).toEqual([SAMPLE, SAMPLE, { thrown: "TimeoutError" }]);
    expect([await isReleased(), getEventListeners(signal, "abort")]).toEqual([true, []]);
  });

  test("by a signal that has aborted already", async () => {
    const [source, isReleased] = open();
    expect(await log(codec, source, { signal: AbortSignal.abort() })).toEqual([{ thrown: "AbortError" }]);
    expect(await isReleased()).toBe(true);
  });

  test("by a signal, while onError waits", async () => {
    const [source, isReleased] = open();
    const options = { onError: () => new Promise(() => undefined), signal: AbortSignal.timeout(20) };
    const messages = p.messages(p.codec(p.bool, { cobs: true }), source, options);
    await expect(messages.next()).rejects.toMatchObject({ name: "TimeoutError" });
    expect([await isReleased(), getEventListeners(options.signal, "abort")]).toEqual([true, []]);
  });
});

test("the loop can be left on one branch of a tee, whose cancelling waits for the other", async () => {
  const [branch] = new ReadableStream({ start: (controller) => controller.enqueue(FRAME) }).tee();
  expect([await log(codec, branch, { count: 1 }), branch.locked]).toEqual([[SAMPLE], false]);
});

test("a Node stream outlives the loop if its iterator says so", async () => {
  const source = new PassThrough();
  for (let round = 0; round < 2; round++) {
    source.write(FRAME);
    expect(await log(codec, source.iterator({ destroyOnReturn: false }), { count: 1 })).toEqual([SAMPLE]);
  }
});

test("a signal stops the messages that are decoded already, and one that has aborted stops all", async () => {
  const controller = new AbortController();
  const messages = p.messages(codec, Buffer.concat([FRAME, FRAME]), { signal: controller.signal });
  await messages.next();
  controller.abort();
  await expect(messages.next()).rejects.toBe(controller.signal.reason);
  expect(await log(codec, [FRAME], { signal: controller.signal })).toEqual([{ thrown: "AbortError" }]);
});

test("a chunk is taken only when the messages before it are read", async () => {
  let taken = 0;
  function* endless() {
    for (;;) yield ++taken && FRAME;
  }
  expect([await log(codec, endless(), { count: 3 }), taken]).toEqual([[SAMPLE, SAMPLE, SAMPLE], 3]);
});

test("calls of next that do not wait for each other keep their order", async () => {
  const messages = p.messages(p.codec(p.u8), Readable.from([bytes("01 02"), bytes("03")]));
  const results = await Promise.all(Array.from({ length: 4 }, () => messages.next()));
  expect(results.map(({ value }) => value)).toEqual([1, 2, 3, undefined]);
});

test("a message may be larger than the parts that a chunk is decoded in", async () => {
  const input = Buffer.concat([bytes("80 80 10"), Buffer.alloc(1 << 18, 0x61), bytes("01 62")]);
  expect(await log(p.codec(p.string), input)).toEqual(["a".repeat(1 << 18), "b"]);
});

test("without frames, the first bad message ends the loop", async () => {
  const source = new PassThrough();
  source.write(bytes("01 02 01"));
  expect([await log(p.codec(p.bool), source), source.destroyed]).toEqual([[true, "BadBool "], true]);
});

test("when the source fails, its last words are reported before its error", async () => {
  const port = new FakePort().receive(FRAME, ascii("oh"), "NetworkError");
  expect(await log(codec, port)).toEqual([SAMPLE, "UnexpectedEnd 6f 68", { thrown: "NetworkError" }]);
  await port.close();
});

describe.for(["FramingError", "ParityError", "BreakError", "BufferOverrunError"])("after a port's %s", (name) => {
  test("the partial frame is dropped and reported, and reading goes on", async () => {
    const port = new FakePort().receive(FRAME, bytes("04 ac"), name, name, FRAME);
    expect(await log(codec, port, { count: 4 })).toEqual([SAMPLE, "UnexpectedEnd 04 ac", "UnexpectedEnd ", SAMPLE]);
    await port.close();
  });

  test("halves of two frames are not joined", async () => {
    const port = new FakePort().receive(bytes("04 ac 02"), name, bytes("09 00"), FRAME);
    expect(await log(codec, port, { count: 3 })).toEqual(["UnexpectedEnd 04 ac 02", "BadEncoding 09", SAMPLE]);
  });

  test("the error has the port's as its cause", async () => {
    const error = await p
      .messages(codec, new FakePort().receive(name))
      .next()
      .catch((thrown) => thrown);
    expect([error.cause.name, error.message]).toEqual([name, expect.stringContaining(name)]);
  });

  test("the loop ends where nothing shows the start of a message", async () => {
    for (const options of [{}, { prefix: "u8" }]) {
      const port = new FakePort().receive(bytes("03"), name, bytes("02 01 01"));
      expect(await log(p.codec(Sample, options), port)).toEqual(["UnexpectedEnd 03"]);
    }
  });

  test("with a prefix and a checksum, reading goes on only if the next frame is good", async () => {
    const checked = p.codec(Sample, { prefix: "u8", crc: { ...p.CRC_16_XMODEM, order: "be" } });
    const [good, bad] = [bytes("05 ac 02 03 9e fc"), bytes("05 ac 02 03 9e 00")];
    const whole = new FakePort().receive(bytes("05 ac"), name, good, bad, good);
    expect(await log(checked, whole, { count: 4 })).toEqual([
      "UnexpectedEnd 05 ac",
      SAMPLE,
      `BadCrc ${hex(bad)}`,
      SAMPLE,
    ]);

    const errors = [];
    const tail = new FakePort().receive(bytes("05 ac"), name, Uint8Array.of(3, 0x9e, 0xfc, ...good, ...good));
    const messages = p.messages(checked, tail, { onError: ({ message }) => errors.push(message) });
    expect(await messages.next()).toEqual({ done: true, value: undefined });
    expect(errors).toEqual([expect.stringContaining(name), expect.stringContaining("no later message can be found")]);
  });
});

test("what is no source, no codec or no option is refused at once", async () => {
  const closed = new FakePort();
  await closed.close();
  expect(failure(() => p.messages(codec, closed)).message).toContain("port.open()");
  for (const args of [
    [codec, "file.bin"],
    [codec, {}],
    [Sample, []],
    [codec, [], { onerror() {} }],
    [codec, [], { signal: 1 }],
  ]) {
    expect(failure(() => p.messages(...args)).code).toBe("BadSchema");
  }
  expect(await log(codec, Readable.from(["text"]))).toEqual([{ thrown: "BadValue" }]);
});

test("a schema in place of a codec is called that", () => {
  expect(() => p.messages(Sample, [])).toThrow("expected a codec, found a schema");
});

import fc from "fast-check";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes } from "../hex.js";
import { receive } from "../random/chunks.js";
import { inNode } from "../subprocess.js";

const bad = (code, offset, path = []) => ({ code, offset, path });

function expectAtEveryCut(codec, input, results) {
  for (let size = 1; size <= input.length; size++) expect(receive(codec, input, () => size)).toEqual(results);
}

describe("with cobs", () => {
  test.for([
    [p.u8, "02 07 00 05 11 00 02 09 00", [7, bad("BadEncoding", 3), 9]],
    [p.u8, "00 00 02 07 00", [7]],
    [p.unit, "01 00", [null]],
    [p.u8, "01 00 02 07 00", [bad("UnexpectedEnd", 0), 7]],
    [p.u8, "02 07 00 02 08", [7, bad("UnexpectedEnd", 3)]],
    [p.tuple([p.u8, p.bool]), "00 03 01 02 00 03 01 01 00", [bad("BadBool", 1, [1]), [1, true]]],
  ])("each bad frame is one error, and no good one is lost: %#", ([schema, input, results]) => {
    expectAtEveryCut(p.codec(schema, { cobs: true }), bytes(input), results);
  });

  test("a frame over maxBytes is one error, and its tail is never a message", () => {
    const codec = p.codec(p.u8, { cobs: true, limits: { maxBytes: 4 } });
    expectAtEveryCut(codec, bytes("03 05 06 00 02 01 02 01 02 01 02 01 00 02 09 00"), [5, bad("TooLarge", 4), 9]);
    expectAtEveryCut(codec, bytes("02 01 02 01 02 01"), [bad("TooLarge", 0)]);
  });

  test("the same holds for a frame of many megabytes", () => {
    const codec = p.codec(p.u8, { cobs: true, limits: { maxBytes: 3e6 } });
    const input = Buffer.concat([bytes("02 07 00"), Buffer.alloc(20e6, 2), bytes("00 02 09 00 05 00")]);
    for (const size of [input.length, 65_536]) {
      expect(receive(codec, input, () => size)).toEqual([7, bad("TooLarge", 3), 9, bad("BadEncoding", 20e6 + 7)]);
    }
  });

  test("a damaged terminator is reported, and does not swallow the next message in silence", () => {
    const codec = p.codec(p.u8, { cobs: true, crc: p.CRC_16_USB });
    const joined = Buffer.concat([codec.encode(1).subarray(0, -1), codec.encode(2), codec.encode(3)]);
    expectAtEveryCut(codec, joined, [bad("BadCrc", 0), 3]);
  });

  test("a transform that throws costs only its own message", () => {
    const odd = p.transform(p.u8, { decode: (value) => BigInt(value / 2), encode: Number });
    expectAtEveryCut(p.codec(odd, { cobs: true }), bytes("02 02 00 02 03 00 02 04 00"), [1n, bad("BadValue", 3), 2n]);
  });

  test("a message is reported by the chunk that completes it", () => {
    const { feed } = p.codec(p.u8, { cobs: true }).accumulator();
    expect([feed(bytes("02 07")), feed(bytes("00 02"))]).toEqual([[], [{ ok: true, value: 7 }]]);
  });
});

describe("without cobs", () => {
  test.for([
    [p.u16, "ac 02 07 80", [300, 7, bad("UnexpectedEnd", 3)]],
    [p.bool, "01 02 01 01", [true, bad("BadBool", 1)]],
    [p.unit, "00 00", [bad("TrailingBytes", 0)]],
    [p.transform(p.u8, { decode: (value) => BigInt(value / 2), encode: Number }), "02 03 04", [1n, bad("BadValue", 1)]],
  ])("the first error is the last result: %#", ([schema, input, results]) => {
    expectAtEveryCut(p.codec(schema), bytes(input), results);
  });

  test("a message that passes maxBytes ends the stream", () => {
    expectAtEveryCut(p.codec(p.string, { limits: { maxBytes: 3 } }), bytes("01 61 09 61 61 61 61 00"), [
      "a",
      bad("TooLarge", 2),
    ]);
  });

  test("a long message is reported by the chunk that completes it", () => {
    const Tree = p.struct({ name: p.string, levels: p.seq(p.u32), children: p.seq(p.lazy(() => Tree)) });
    const tree = (depth) => ({
      name: "é".repeat(90),
      levels: [1, 1e9],
      children: depth ? [tree(depth - 1), tree(depth - 1)] : [],
    });
    const codec = p.codec(Tree, { crc: p.CRC_32_ISCSI });
    const message = codec.encode(tree(4));
    const { feed } = codec.accumulator();
    for (const _ of [1, 2]) {
      expect([...message.subarray(0, -1)].flatMap((byte) => feed(Uint8Array.of(byte)))).toEqual([]);
      expect(feed(message.subarray(-1))).toEqual([{ ok: true, value: tree(4) }]);
    }
  });
});

test("any chunking gives the same results", () => {
  const Message = p.struct({ id: p.u32, text: p.option(p.string) });
  const anyCodec = fc.record({
    cobs: fc.boolean(),
    crc: fc.constantFrom(undefined, p.CRC_8_SMBUS),
    limits: fc.constantFrom({}, { maxBytes: 300 }),
  });
  const anyPart = fc.oneof(
    fc.record({ id: fc.nat(), text: fc.option(fc.string({ unit: "binary", size: "max", maxLength: 60 })) }),
    fc.uint8Array({ size: "max", maxLength: 400 }),
  );
  const property = fc.property(
    anyCodec,
    fc.array(anyPart),
    fc.infiniteStream(fc.nat(50).map((size) => size + 1)),
    (options, parts, sizes) => {
      const codec = p.codec(Message, options);
      const input = Buffer.concat(parts.map((part) => (part instanceof Uint8Array ? part : codec.encode(part))));
      expect(receive(codec, input, () => sizes.next().value)).toEqual(receive(codec, input));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test("a large message in small chunks is copied a bounded number of times, framed or not", () => {
  const copies = inNode(() => {
    let copied = 0;
    const { set } = Uint8Array.prototype;
    Uint8Array.prototype.set = function (source, at) {
      copied += source.length;
      set.call(this, source, at);
    };
    return [false, true].flatMap((cobs) =>
      [
        [p.seq(p.u32), new Array(100_000).fill(1e6)],
        [p.string, "x".repeat(300_000)],
      ].map(([schema, value]) => {
        const codec = p.codec(schema, { cobs });
        const message = codec.encode(value);
        const { feed } = codec.accumulator();
        let results = 0;
        copied = 0;
        for (let at = 0; at < message.length; at += 64) results += feed(message.subarray(at, at + 64)).length;
        return results === 1 ? copied / message.length : Infinity;
      }),
    );
  });
  for (const times of copies) expect(times).toBeLessThan(8);
  expect(copies).not.toContain(null);
});

test("a line that never sends a zero costs one error and no more than maxBytes", () => {
  const [errors, kept] = inNode(async (settled) => {
    const { feed } = p.codec(p.u8, { cobs: true, limits: { maxBytes: 1e6 } }).accumulator();
    const noise = new Uint8Array(65_536).fill(1);
    const before = await settled();
    const results = Array.from({ length: 2000 }, () => feed(noise)).flat();
    return [results.map(({ error }) => error.code), (await settled()) - before + feed(noise).length];
  });
  expect(errors).toEqual(["TooLarge"]);
  expect(kept).toBeLessThan(6e6);
});

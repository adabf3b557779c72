// Messages that follow their lengths, and checksums whose high byte comes first.

import { crc32 } from "node:zlib";
import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { receive } from "../random/chunks.js";
import { lengthOf, PREFIXES, prefixed } from "../random/prefixes.js";

const Sample = p.struct({ id: p.u16, level: p.i16 });
const SAMPLE = { id: 300, level: -2 };
const BODY = bytes("ac 02 03");

const codesOf = (results) => results.map((result) => result.code ?? result);

/** What a stream gives, which must be the same whole and a byte at a time. */
function read(codec, ...parts) {
  const input = Buffer.concat(parts);
  const whole = receive(codec, input, undefined, true);
  expect(receive(codec, input, () => 1, true)).toEqual(whole);
  return whole;
}

test.for([
  ["u8", "03"],
  ["u16le", "03 00"],
  ["u16be", "00 03"],
  ["u32le", "03 00 00 00"],
  ["u32be", "00 00 00 03"],
  ["varint", "03"],
])("a %s prefix is %s", ([prefix, head]) => {
  const codec = p.codec(Sample, { prefix });
  const frame = bytes(`${head} ac 02 03`);
  // The second round takes the entries, where there are any.
  for (let round = 0; round < 2; round++) {
    expect(codec.encode(SAMPLE)).toEqual(frame);
    expect(codec.decode(frame)).toEqual(SAMPLE);
    expect(codec.take(Uint8Array.of(...frame, 9))).toEqual({ value: SAMPLE, rest: Uint8Array.of(9) });
    expect([codec.size(SAMPLE), codec.maxSize]).toEqual([frame.length, frame.length + 3]);
  }
});

describe.for(PREFIXES)("with a %s prefix", (prefix) => {
  const codec = p.codec(Sample, { prefix });
  const frame = (body) => prefixed(prefix, bytes(body));
  const good = frame("ac 02 03");

  test("bytes after the value in a frame are skipped, unless the codec is exact", () => {
    const longer = frame("ac 02 03 07");
    expect(read(codec, longer, longer)).toEqual([SAMPLE, SAMPLE]);
    const exact = p.codec(Sample, { prefix, exact: true });
    expect(codesOf(read(exact, longer, longer))).toEqual(["TrailingBytes", "TrailingBytes"]);
    for (const input of [longer, Buffer.concat([good, good])]) {
      expect(failure(() => exact.decode(input)).code).toBe("TrailingBytes");
    }
  });

  test("a bad message is one error, and never reads into the next", () => {
    for (const [body, code] of [
      ["", "UnexpectedEnd"],
      ["ac 02", "UnexpectedEnd"],
      ["ff ff ff 01", "BadVarint"],
    ]) {
      const results = read(codec, good, frame(body), good);
      expect(codesOf(results)).toEqual([SAMPLE, code, SAMPLE]);
      expect(results[1].offset).toBe(good.length);
      expect(failure(() => codec.take(Buffer.concat([frame(body), Buffer.alloc(5000, 1)]))).code).toBe(code);
    }
  });

  test("a frame that is cut anywhere is UnexpectedEnd, even where the value is whole", () => {
    const longer = frame("ac 02 03 07");
    for (let length = 1; length < longer.length; length++) {
      expect(failure(() => codec.decode(longer.subarray(0, length))).code).toBe("UnexpectedEnd");
      expect(codesOf(read(codec, good, longer.subarray(0, length)))).toEqual([SAMPLE, "UnexpectedEnd"]);
    }
  });

  test("a length past maxBytes is refused as soon as it has come, and its frame is stepped over", () => {
    const limited = p.codec(Sample, { prefix, limits: { maxBytes: good.length } });
    const { feed } = limited.accumulator();
    expect(feed(lengthOf(prefix, 200)).map(({ error }) => error.code)).toEqual(["TooLarge"]);
    expect(feed(new Uint8Array(199))).toEqual([]);
    expect(feed(Uint8Array.of(0, ...good))).toEqual([{ ok: true, value: SAMPLE }]);
    expect(codesOf(read(limited, frame("ac 02 03 07"), good))).toEqual(["TooLarge", SAMPLE]);
    expect(failure(() => limited.decode(lengthOf(prefix, 200))).code).toBe("TooLarge");
  });

  test("a limit below the prefix's own size is TooLarge", () => {
    const none = p.codec(Sample, { prefix, limits: { maxBytes: 0 } });
    for (const call of [none.decode, none.take]) expect(failure(() => call(good)).code).toBe("TooLarge");
    expect(codesOf(read(none, good, good))).toEqual(["TooLarge", "TooLarge"]);
  });

  test("the length counts the checksum, and the checksum does not cover the length", () => {
    const checksum = Buffer.alloc(4);
    checksum.writeUInt32BE(crc32(BODY));
    const checked = p.codec(Sample, { prefix, crc: { ...p.CRC_32_ISO_HDLC, order: "be" } });
    const wire = prefixed(prefix, [...BODY, ...checksum]);
    expect([checked.encode(SAMPLE), checked.decode(wire)]).toEqual([wire, SAMPLE]);
    expect(codesOf(read(checked, prefixed(prefix, [0xff, 0xff, 0xff, ...checksum]), wire))).toEqual(["BadCrc", SAMPLE]);
  });
});

test.for([
  ["u8", 255],
  ["u16le", 65_535],
  ["u16be", 65_535],
])("a message too long for a %s prefix is TooLarge, and nothing is written", ([prefix, most]) => {
  const codec = p.codec(p.rest, { prefix, crc: p.CRC_8_SMBUS });
  const target = new Uint8Array(70_000).fill(0xaa);
  for (let round = 0; round < 2; round++) {
    expect(codec.size(new Uint8Array(most - 1))).toBe(most + lengthOf(prefix, 0).length);
    const error = failure(() => codec.encodeInto(new Uint8Array(most), target));
    expect([error.code, error.message]).toEqual(["TooLarge", expect.stringContaining("wider prefix")]);
  }
  expect(target.every((byte) => byte === 0xaa)).toBe(true);
});

test("a varint prefix grows with its message", () => {
  const codec = p.codec(p.rest, { prefix: "varint" });
  for (const length of [0, 127, 128, 254, 255, 256, 16_383, 16_384, 3 << 20]) {
    const body = new Uint8Array(length).fill(7);
    const wire = prefixed("varint", body);
    expect(Buffer.compare(codec.encode(body), wire)).toBe(0);
    expect(codec.take(Buffer.concat([wire, wire])).rest.length).toBe(wire.length);
    expect(receive(codec, Buffer.concat([wire, wire]), () => 1000).map((value) => value.length)).toEqual([
      length,
      length,
    ]);
  }
  expect(p.codec(p.bounded(p.rest, 128), { prefix: "varint" }).maxSize).toBe(130);
});

test("a huge length is TooLarge, and after a malformed one nothing more is read", () => {
  const codec = p.codec(Sample, { prefix: "varint" });
  expect(codesOf(read(codec, bytes("83 80 80 80 10 ac 02 03")))).toEqual(["TooLarge"]);
  expect(codesOf(read(codec, Buffer.alloc(10, 0xff), bytes("03 ac 02 03")))).toEqual(["BadVarint"]);
});

test("a frame that is too large is stepped over across the engine's batches", () => {
  const codec = p.codec(Sample, { prefix: "u32le", limits: { maxBytes: 100 } });
  const input = Buffer.concat([prefixed("u32le", new Uint8Array(5 << 20)), prefixed("u32le", BODY)]);
  expect(codesOf(receive(codec, input))).toEqual(["TooLarge", SAMPLE]);
});

test("an error's offset counts the prefix", () => {
  const error = failure(() => p.codec(p.tuple([p.u8, p.bool]), { prefix: "u32be" }).decode(bytes("00 00 00 02 01 02")));
  expect([error.code, error.path, error.offset]).toEqual(["BadBool", [1], 5]);
});

test.for([
  { prefix: "u24" },
  { prefix: true },
  { prefix: "u8", cobs: true },
  { crc: { ...p.CRC_16_USB, order: "big" } },
])("options %j are BadSchema", (options) => expect(failure(() => p.codec(Sample, options)).code).toBe("BadSchema"));

describe("a checksum's order", () => {
  test("be puts the high byte first", () => {
    const codec = p.codec(Sample, { cobs: true, crc: { ...p.CRC_16_XMODEM, order: "be" } });
    expect(hex(codec.encode(SAMPLE))).toBe("06 ac 02 03 9e fc 00");
    expect(codec.decode(bytes("06 ac 02 03 9e fc 00"))).toEqual(SAMPLE);
  });

  test.for([
    [p.CRC_8_SMBUS, "f4"],
    [p.CRC_16_MODBUS, "4b 37"],
    [p.CRC_32_ISCSI, "e3 06 92 83"],
    [p.CRC_64_XZ, "99 5d c9 bb df 19 39 fa"],
  ])("be gives the check value as the catalogue writes it: %#", ([crc, check]) => {
    const codec = p.codec(p.rest, { crc: { ...crc, order: "be" } });
    expect(hex(codec.encode(Buffer.from("123456789")).subarray(9))).toBe(check);
  });

  test("BadCrc shows both checksums, and says when the order is all that differs", () => {
    const codec = p.codec(Sample, { cobs: true, crc: p.CRC_16_XMODEM });
    expect(failure(() => codec.decode(bytes("06 ac 02 03 fc 9f 00"))).message).toMatch(/checksum fc 9e, found fc 9f$/);
    expect(failure(() => codec.decode(bytes("06 ac 02 03 9e fc 00"))).message).toContain('order "be"');
  });
});

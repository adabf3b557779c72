import { crc32 } from "node:zlib";
import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { onItsPath } from "../paths.js";

const Packet = p.struct({ id: p.u16, body: p.rest });

test.for([
  [p.rest, { cobs: true }, bytes("ac 02 03"), "04 ac 02 03 00"],
  [p.rest, { cobs: true }, bytes(""), "01 00"],
  [p.rest, { prefix: "u8" }, bytes("00 00"), "02 00 00"],
  [Packet, {}, { id: 300, body: bytes("01 00") }, "ac 02 01 00"],
  [
    Packet,
    { cobs: true, crc: { ...p.CRC_16_XMODEM, order: "be" } },
    { id: 300, body: bytes("03") },
    "06 ac 02 03 9e fc 00",
  ],
  [
    p.enum({ Ping: null, Data: [p.u8, p.rest] }),
    { prefix: "u8" },
    { tag: "Data", value: [7, bytes("08")] },
    "03 01 07 08",
  ],
  [p.tuple([p.string, p.option(p.rest)]), {}, ["a", bytes("ff")], "01 61 01 ff"],
])("p.rest has no length, and ends with its frame or before its checksum: %#", ([schema, options, value, wire]) => {
  const codec = p.codec(schema, options);
  for (let round = 0; round < 2; round++) {
    expect(hex(onItsPath(() => codec.encode(value)))).toBe(wire);
    expect(onItsPath(() => codec.decode(bytes(wire)))).toEqual(value);
    expect(codec.take(bytes(wire))).toEqual({ value, rest: bytes("") });
  }
});

test("without a frame it takes all of the input, and is never cut short in silence", () => {
  for (const length of [600, 200_000]) {
    const body = new Uint8Array(length).fill(3);
    const checksum = Buffer.from(Uint32Array.of(crc32(body)).buffer);
    for (const [crc, input] of [
      [undefined, body],
      [p.CRC_32_ISO_HDLC, Buffer.concat([body, checksum])],
    ]) {
      const [codec, limited] = [{}, { maxBytes: input.length - 1 }].map((limits) => p.codec(p.rest, { crc, limits }));
      expect(Buffer.compare(codec.take(input).value, body)).toBe(0);
      for (const call of [limited.decode, limited.take]) expect(failure(() => call(input)).code).toBe("TooLarge");
    }
  }
});

test("many messages need frames", () => {
  const codec = p.codec(Packet);
  for (const call of [codec.accumulator, () => codec.decodeAll(bytes("01")), () => p.messages(codec, [])]) {
    expect(failure(call).message).toContain("set cobs or prefix");
  }
  expect(p.codec(p.rest, { cobs: true }).decodeAll(bytes("02 01 00 02 02 00"))).toEqual([bytes("01"), bytes("02")]);
});

test("an input shorter than its checksum is refused", () => {
  expect(failure(() => p.codec(p.rest, { crc: p.CRC_32_ISCSI }).decode(bytes("00 00"))).code).toBe("UnexpectedEnd");
});

test("a bound holds both ways, and gives a maxSize", () => {
  const codec = p.codec(p.struct({ body: p.bounded(p.rest, 2) }), { prefix: "u8" });
  expect(codec.maxSize).toBe(3);
  expect(failure(() => codec.decode(bytes("03 01 02 03")))).toMatchObject({ code: "TooLong", path: ["body"] });
  expect(failure(() => codec.encode({ body: bytes("01 02 03") })).code).toBe("TooLong");
});

const Chain = p.enum({ End: p.rest, Link: [p.lazy(() => Chain), p.u8] });

test.for([
  [p.struct({ body: p.rest, id: p.u8 }), 'before "id"'],
  [p.tuple([p.option(Packet), p.u8]), "before member 1"],
  [p.seq(Packet), "in a seq"],
  [p.map(p.u8, p.rest), "a map"],
  [Chain, "in a recursive type"],
])("it is BadSchema where something could follow it: %#", ([schema, place]) => {
  const error = failure(() => p.codec(schema));
  expect([error.code, error.message]).toEqual(["BadSchema", expect.stringContaining(place)]);
});

test("only a schema that has it is stored as version 2", () => {
  const json = p.schemaToJson(p.tuple([p.bounded(p.rest, 4)]));
  expect(json).toEqual({ postcardSchema: 2, root: { kind: "tuple", items: [{ kind: "rest", max: 4 }] } });
  expect(p.codec(p.schemaFromJson(json)).decode(bytes("01 02"))).toEqual([bytes("01 02")]);
  expect(p.schemaToJson(p.bytes).postcardSchema).toBe(1);
});

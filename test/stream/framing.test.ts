// Expected bytes are from the Rust crate's own tests and the CRC catalogue's check values.

import * as p from "postcard-wasm";
import { describe, expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";

const run = (count) => "5a ".repeat(count);

describe("COBS", () => {
  test.for([
    ["", "01 00"],
    ["00", "01 01 00"],
    [run(253), `fe ${run(253)}00`],
    [run(254), `ff ${run(254)}01 00`],
    [run(255), `ff ${run(254)}02 5a 00`],
    [`${run(254)}00`, `ff ${run(254)}01 01 00`],
    [run(508), `ff ${run(254)}ff ${run(254)}01 00`],
  ])("payload %# is framed as the crate frames it", ([payload, frame]) => {
    const value = [...bytes(payload)];
    const codec = p.codec(p.array(p.u8, value.length), { cobs: true });
    expect(hex(codec.encode(value))).toBe(frame);
    expect(codec.decode(bytes(frame))).toEqual(value);
    expect(codec.size(value)).toBe(bytes(frame).length);
    expect(codec.maxSize).toBe(value.length + Math.floor(value.length / 254) + 2);
  });

  const byte = p.codec(p.u8, { cobs: true });

  test("the shorter form of a final full block is read too, and the terminator is optional", () => {
    expect(p.codec(p.array(p.u8, 254), { cobs: true }).decode(bytes(`ff ${run(254)}00`))).toEqual([...bytes(run(254))]);
    expect(byte.decode(bytes("02 07"))).toBe(7);
    expect(byte.decodeAll(bytes("00 02 07 00 00 02 08"))).toEqual([7, 8]);
  });

  test("take leaves what follows the terminator", () => {
    expect(byte.take(bytes("02 01 00"))).toEqual({ value: 1, rest: bytes("") });
    expect(byte.take(bytes("03 01 02 00 09"))).toEqual({ value: 1, rest: bytes("09") });
  });

  test("a block that points past its frame is BadEncoding, and so is no input", () => {
    for (const input of ["05 11 00 02 09 00", ""])
      expect(failure(() => byte.decode(bytes(input))).code).toBe("BadEncoding");
  });

  test("exact refuses bytes inside the frame and after it", () => {
    const exact = p.codec(p.u8, { cobs: true, exact: true });
    expect(failure(() => exact.decode(bytes("03 01 02 00")))).toMatchObject({ code: "TrailingBytes", offset: 2 });
    expect(failure(() => exact.decode(bytes("02 01 00 09")))).toMatchObject({ code: "TrailingBytes", offset: 3 });
  });

  test("an offset counts the frame's own bytes", () => {
    const codec = p.codec(p.tuple([p.array(p.u8, 300), p.bool]), { cobs: true });
    expect(failure(() => codec.decode(bytes(`ff ${run(254)}30 ${run(47)}00`)))).toMatchObject({
      code: "BadBool",
      path: [1],
      offset: 302,
    });
  });
});

describe("CRC", () => {
  const digits = [...Buffer.from("123456789")];

  test.for([
    [p.CRC_8_SMBUS, "f4"],
    [p.CRC_16_IBM_SDLC, "906e"],
    [p.CRC_16_MODBUS, "4b37"],
    [p.CRC_16_USB, "b4c8"],
    [p.CRC_16_XMODEM, "31c3"],
    [p.CRC_16_IBM_3740, "29b1"],
    [p.CRC_32_ISCSI, "e3069283"],
    [p.CRC_32_ISO_HDLC, "cbf43926"],
    [p.CRC_64_ECMA_182, "6c40df5f0b497347"],
    [p.CRC_64_XZ, "995dc9bbdf1939fa"],
    [{ width: 16, poly: 0x1021, init: 0xb2aa, refin: true, refout: true, xorout: 0 }, "63d0"],
  ])("algorithm %# appends its check value, lowest byte first", ([crc, check]) => {
    const codec = p.codec(p.array(p.u8, 9), { crc });
    const message = Uint8Array.of(...digits, ...bytes(check).reverse());
    expect(codec.encode(digits)).toEqual(message);
    expect(codec.decode(message)).toEqual(digits);
    expect([codec.size(digits), codec.maxSize]).toEqual([message.length, message.length]);
    message[0] ^= 1;
    expect(failure(() => codec.decode(message))).toMatchObject({ code: "BadCrc", offset: 9 });
  });

  test("it goes inside the frame", () => {
    const codec = p.codec(p.bytes, { cobs: true, crc: p.CRC_32_ISCSI });
    expect(hex(codec.encode(bytes("01 00 20 30")))).toBe("03 04 01 07 20 30 8e c8 1a 37 00");
  });

  test("a short checksum is UnexpectedEnd", () => {
    expect(failure(() => p.codec(p.bytes, { crc: p.CRC_32_ISCSI }).decode(bytes("04 01 00 20 30 8e c8"))).code).toBe(
      "UnexpectedEnd",
    );
  });

  test("a frame that fails to decode is BadCrc if it is damaged, and keeps its own error if it is not", () => {
    const options = { cobs: true, crc: p.CRC_16_USB };
    const frame = p.codec(p.u8, options).encode(2);
    expect(failure(() => p.codec(p.bool, options).decode(frame)).code).toBe("BadBool");
    frame[1] = 3;
    expect(failure(() => p.codec(p.bool, options).decode(frame)).code).toBe("BadCrc");
  });
});

test.for([{ cobs: true }, { prefix: "u8" }])(
  "an intact frame with a newer field is not blamed on damage: %o",
  (frame) => {
    const options = { ...frame, crc: p.CRC_32_ISCSI };
    const newer = p.codec(p.tuple([p.u8, p.u16]), options).encode([1, 300]);
    const older = p.codec(p.u8, options);
    expect(() => older.decode(newer)).toThrow(
      /^BadCrc.*found 2 more bytes before it; the sender's type may have more fields/,
    );
    expect(() => older.decode(newer.with(2, 9))).toThrow(/^BadCrc.*expected the checksum \w\w /);
  },
);

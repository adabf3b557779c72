import * as p from "postcard-wasm";
import { pool } from "postcard-wasm/worker";
import { afterAll, expect, test } from "vitest";
import { bytes, hex } from "../hex.js";
import { prefixed } from "../random/prefixes.js";

const workers = pool({ size: 2 });
afterAll(() => workers.close());

async function read(codec, input) {
  const errors = [];
  const onError = (error, frame) => errors.push([error.code, error.offset, hex(frame)]);
  return { values: await workers.decodeAll(codec, input, { onError }), errors };
}

test("a capture that starts and ends inside a frame keeps its good messages", async () => {
  const codec = p.codec(p.struct({ id: p.u16, level: p.i16 }), { cobs: true, exact: true });
  expect(await read(codec, bytes("03 00 04 ac 02 03 00 04 ac"))).toEqual({
    values: [{ id: 300, level: -2 }],
    errors: [
      ["BadEncoding", 0, "03"],
      ["BadEncoding", 7, "04 ac"],
    ],
  });
});

test("bad frames keep their order and offsets across pieces", async () => {
  const block = Buffer.concat([...new Array(33_333).fill(bytes("02 01 00")), bytes("02 07 00")]);
  const { values, errors } = await read(p.codec(p.bool, { cobs: true }), Buffer.concat(new Array(30).fill(block)));
  expect([values.length, values.every((value) => value)]).toEqual([30 * 33_333, true]);
  expect(errors).toEqual(
    Array.from({ length: 30 }, (_, index) => ["BadBool", (index + 1) * block.length - 2, "02 07"]),
  );
});

test("large bad frames, and those that a transform refuses, are stepped over too", async () => {
  const Json = p.transform(p.string, { decode: JSON.parse, encode: JSON.stringify });
  const text = (body) => prefixed("u16be", prefixed("varint", body));
  const [notUtf8, notJson] = [0xff, 0x3f].map((byte) => text(Buffer.alloc(9000, byte)));
  const input = Buffer.concat([notUtf8, text([0x31]), notJson, text([0x3f]), text([0x32])]);
  const { values, errors } = await read(p.codec(Json, { prefix: "u16be" }), input);
  expect(values).toEqual([1, 2]);
  expect(errors).toEqual([
    ["BadUtf8", 2, hex(notUtf8.subarray(0, 1024))],
    ["BadValue", 9010, hex(notJson.subarray(0, 1024))],
    ["BadValue", 18_014, "00 02 01 3f"],
  ]);
});

test("without frames, the messages before the bad one are kept", async () => {
  expect(await read(p.codec(p.bool), bytes("01 02 01"))).toEqual({ values: [true], errors: [["BadBool", 1, ""]] });
  const Odd = p.transform(p.u8, { decode: (byte) => (byte % 2 ? byte : JSON.parse("")), encode: Number });
  expect(await read(p.codec(Odd), bytes("01 02 03"))).toEqual({ values: [1], errors: [["BadValue", 1, ""]] });
});

test("closing the pool rejects a call whose onError never finishes", async () => {
  const own = pool({ size: 1 });
  const onError = () => new Promise(() => void own.close());
  await expect(own.decodeAll(p.codec(p.bool), bytes("02"), { onError })).rejects.toThrow("the worker pool is closed");
});

test("what onError throws rejects the call, and decode has no onError", async () => {
  const codec = p.codec(p.bool, { prefix: "u8" });
  const onError = () => {
    throw new Error("enough");
  };
  await expect(workers.decodeAll(codec, bytes("01 02"), { onError })).rejects.toThrow("enough");
  await expect(workers.decode(codec, bytes("01 01"), { onError })).rejects.toMatchObject({ code: "BadSchema" });
  expect(await workers.decode(p.codec(p.rest, { prefix: "u8" }), bytes("01 07"))).toEqual(bytes("07"));
});

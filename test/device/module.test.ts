import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytes, hex } from "../hex.js";
import { compareOnDevice, FIRST, RESULT, SLICE, STATUS, TEXT, words } from "./driver.js";
import { machine } from "./machine.js";

const PATH = "dist/device.wasm";

function withSlice(size, content = "") {
  const device = machine(PATH);
  device.poke(SLICE, words(FIRST, size, 0));
  device.poke(FIRST, bytes(content));
  return { ...device, status: (name, ...args) => STATUS[device.call(name, SLICE, ...args)] };
}

test("it does what the Rust crate did, with good and damaged bytes", () => {
  const examples = readFileSync("test/vectors/rust.jsonl", "utf8").trimEnd().split("\n");
  const counts = examples.map((line) => compareOnDevice(machine(PATH), JSON.parse(line)));
  expect(counts.reduce((sum, count) => sum + count)).toBeGreaterThan(1500);
});

test("the buffer lies between the module's own variables and the end of its memory", () => {
  const { buffer, capacity, __data_end, __heap_base } = machine(PATH).exports;
  expect(buffer()).toBeGreaterThanOrEqual(__data_end.value);
  expect([buffer() + capacity(), __heap_base.value]).toEqual([4096, 4096]);
});

test("it has no imports, and the header names each of its functions", () => {
  const module = new WebAssembly.Module(readFileSync(PATH));
  const documented = new Set(
    readFileSync("include/postcard.h", "utf8").match(/\b(get_\w+|put_\w+|(buffer|capacity)(?=\())/g),
  );
  const functions = WebAssembly.Module.exports(module).filter(({ kind }) => kind === "function");
  expect(WebAssembly.Module.imports(module)).toEqual([]);
  expect(new Set(functions.map(({ name }) => name))).toEqual(documented);
});

test.for([
  ["put_uint", [256n, 8], "BadValue"],
  ["put_int", [-129n, 8], "BadValue"],
  ["put_uint", [1n, 24], "BadValue"],
  ["put_int", [32768n, 16], "BadValue"],
  ["put_bool", [2], "BadValue"],
  ["put_fixint", [1n, 9, 0], "BadValue"],
  ["put_char", [0xd800], "BadChar"],
  ["put_string", [FIRST, 2], "BadUtf8"],
  ["put_length", [2 ** 30], "BufferFull"],
  ["put_frame", [TEXT, 3], "BufferFull"],
  ["put_bytes", [4000, 200], "BadValue"],
  ["put_crc", [TEXT], "BadValue"],
  ["get_uint", [5000, 32], "BadValue"],
  ["get_raw", [RESULT, 5], "UnexpectedEnd"],
])("%# is refused, and the slice stays where it was", ([name, args, status]) => {
  const device = withSlice(4, "c0 80");
  expect(device.status(name, ...args)).toBe(status);
  expect(device.peek(SLICE, 12)).toEqual(Buffer.from(words(FIRST, 4, 0)));
});

test("raw bytes have no length, and a bad frame is passed over", () => {
  const device = withSlice(9, "05 11 00 02 09 00");
  expect([device.status("get_frame", RESULT), device.status("get_frame", RESULT)]).toEqual(["BadEncoding", "Ok"]);
  expect(device.peek(RESULT, 12)).toEqual(Buffer.from(words(FIRST + 4, 1, 0)));
  expect([device.status("put_raw", FIRST + 4, 1), device.status("get_raw", RESULT, 2)]).toEqual(["Ok", "Ok"]);
  expect([hex(device.peek(FIRST + 6, 1)), hex(device.peek(RESULT, 12))]).toEqual(["09", hex(words(FIRST + 7, 2, 0))]);
});

test("no call traps or touches memory past 4,096 bytes, whatever its arguments and its slice", () => {
  const device = machine(PATH);
  const names = Object.keys(device.exports).filter((name) => /^(get|put)_/.test(name));
  const cell = fc.oneof(
    fc.constantFrom(0, 8, 16, 64, 96, 128, SLICE, 4084, 4095, 4096, 65535, 65536, 2 ** 31 - 1, -1, -12),
    fc.nat(64),
    fc.nat(4200),
    fc.integer(),
  );
  const property = fc.property(
    fc.constantFrom(...names),
    fc.boolean(),
    fc.array(cell, { minLength: 7, maxLength: 7 }),
    (name, isSound, cells) => {
      device.poke(SLICE, words(...cells.slice(4)));
      const wide = /^put_([ui]128|u?int|fixint)/.test(name) ? (name.endsWith("128") ? 2 : 1) : 0;
      const args = cells.slice(1, 4).map((value, index) => (index < wide ? BigInt(value) : value));
      expect(STATUS[device.call(name, isSound ? SLICE : cells[0], ...args)]).toBeDefined();
    },
  );
  fc.assert(property, { seed: 5, numRuns: 30_000 });
  expect(device.peek(4096, 61_440).some((byte) => byte)).toBe(false);
});

import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { ESPRUINO_BUDGET, espruinoSize, minifyForEspruino, telemetryModule } from "../../scripts/espruino-size.js";
import { generateEspruino } from "../../tooling/generate/espruino/index.js";

test("the telemetry module is within its budget", () => {
  expect(espruinoSize()).toBeLessThanOrEqual(ESPRUINO_BUDGET);
});

test("a module has only the code that its types and framing need", () => {
  expect(telemetryModule()).not.toMatch(/Utf8|stuff|checksum|accumulator|limits/);
  expect(telemetryModule(["--cobs"])).not.toMatch(/checksum/i);
});

test("what Espruino cannot hold is refused", () => {
  const generate = (node) => () => generateEspruino([{ name: "T", node }], {});
  expect(generate(p.struct({ ["__proto__"]: p.u8 }))).toThrow(/BadSchema.*__proto__/);
  expect(generate(p.struct({ "on\0x": p.u8 }))).toThrow(/BadSchema.*NUL/);
  expect(generate(p.transform(p.u8, { decode: String, encode: Number }))).toThrow(/BadSchema.*transform/);
});

test("a type's name stays a name", () => {
  const roots = ["__proto__", "limits", "a; throw 1", "codec"].map((name) => ({ name, node: p.seq(p.u8) }));
  const exports = {};
  new Function("exports", generateEspruino(roots, {}))(exports);
  expect(Object.keys(exports)).toEqual(["limits", "__proto___2", "limits_2", "a_throw_1", "codec"]);
});

test("types whose names Espruino would cut to the same are refused", () => {
  const roots = ["A", "B"].map((last) => ({ name: "x".repeat(63) + last, node: p.u8 }));
  expect(() => generateEspruino(roots, {})).toThrow(/BadSchema.*cannot tell apart/);
});

test("a checksum of any width looks up a table twice for each byte", () => {
  for (const crc of [p.CRC_8_SMBUS, p.CRC_16_MODBUS, p.CRC_32_ISCSI, p.CRC_64_XZ]) {
    let lookups = 0;
    const count = (table, key) => {
      if (/^\d+$/.test(key)) lookups++;
      return table[key];
    };
    function Counting(words) {
      return new Proxy(new Int32Array(words), { get: count });
    }
    const exports = {};
    new Function("exports", "Int32Array", generateEspruino([{ name: "T", node: p.f64 }], { crc }))(exports, Counting);
    exports.T.encode(1);
    expect(lookups).toBe(8 * 2 * Math.ceil(crc.width / 32));
  }
});

test("the minifier names no variable `of`, which Espruino reserves", () => {
  const roots = Array.from({ length: 3000 }, (_, index) => ({ name: `T${index}`, node: p.option(p.bool) }));
  expect(minifyForEspruino(generateEspruino(roots, {})).match(/[ ,]of[=(]/)).toBeNull();
});

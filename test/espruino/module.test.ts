import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { ESPRUINO_BUDGET, espruinoSize, telemetryModule } from "../../scripts/espruino-size.js";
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
  expect(generate(p.transform(p.u8, { decode: String, encode: Number }))).toThrow(/BadSchema.*transform/);
});

test("a type's name stays a name", () => {
  const roots = ["__proto__", "limits", "a; throw 1", "codec"].map((name) => ({ name, node: p.seq(p.u8) }));
  const exports = {};
  new Function("exports", generateEspruino(roots, {}))(exports);
  expect(Object.keys(exports)).toEqual(["limits", "__proto___2", "limits_2", "a_throw_1", "codec"]);
});

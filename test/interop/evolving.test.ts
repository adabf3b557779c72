// serde's attributes for change, read from Rust source, against the real serde with postcard, rmp-serde and serde_json.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as p from "postcard-wasm";
import * as json from "postcard-wasm/json";
import * as msgpack from "postcard-wasm/msgpack";
import { schemasFromRust } from "postcard-wasm/rust";
import { describe, expect, test } from "vitest";
import { folderWith, postcard, typeCheck } from "../cli/run.js";
import { bytes, failure } from "../hex.js";
import { outcomeOf } from "../random/compare.js";
import { damage, seeded } from "../random/generate.js";
import { rephrase } from "../random/rmp.js";
import { ask, rustProgram } from "./peer.js";

const FILE = "test/interop/peer/src/bin/evolving/types.rs";
const source = schemasFromRust(readFileSync(FILE, "utf8"), { file: "types.rs" });
const toHex = (all) => Buffer.from(all).toString("hex");
const askRust = (type, format, inputs) =>
  ask(
    rustProgram("evolving"),
    inputs.map((input) => ({ type, format, input })),
  );

/** As Rust reads them. Many lack a field, or use another name for one. */
const VALUES = {
  Shed: [["Saw", "Blade", "Cutter", { Drill: 3 }, "Lathe", "Unknown"]],
  Aliased: [{ id: 1, name: "a" }, { id: 1, title: "b" }, { id: 1 }],
  Closed: [{ id: 1 }],
  Split: [
    { maxSpeed: 1, in: 2, taken: 3, kind: "PLAIN_ONE" },
    { maxSpeed: 1, kind: { WITH_FIELD: { A_B: 4 } } },
  ],
  Filled: [{ id: 1 }, { id: 1, tries: null, name: "", on: false, mode: { run: { rpm: 1, curve: [0.5, 2.5] } } }],
  Config: [{}, { parity: null, name: "x" }],
  Pair: [[1], [1, 2]],
  Inside: [
    { type: "Move", x: 5 },
    { x: -5, type: "Move" },
    { type: "Stop" },
    { type: "At", x: 1 },
    { type: "Empty" },
    { on: true, kind: "One", type: "Deeper" },
    { type: "Deeper", kind: "Two" },
    { items: [{ items: [{ x: 1, type: "Move" }], type: "Group" }, { type: "Halt" }], type: "Group" },
    { far: [1, { a: 2 }], type: "Fly" },
  ],
  Beside: [
    { t: "Move", c: { x: 5 } },
    { c: { x: 5 }, t: "Move" },
    { t: "Halt" },
    { t: "Halt", c: null },
    { t: "Turn" },
    { t: "Turn", c: 3 },
    { t: "Both", c: [1, "a"] },
    { c: { c: [1, "a"], t: "Both" }, t: "Again" },
  ],
  Noted: [{ id: 4 }, { id: 4, note: "n" }],
  Sparse: [{}, { a: 1, b: 2, tags: ["t"], on: true }, { b: 2 }, { a: 1, on: true }],
  Loose: [{ id: 1 }, { id: 1, extra: { a: [1, "b", null, 2.5] } }],
};
const NOT_POSTCARD = ["Inside", "Beside", "Noted", "Sparse", "Loose"];

const folder = folderWith({});
const generated = postcard(`gen -s ${FILE} --target ts --out ${folder}/types.ts`);

test("generated TypeScript passes strict checking, and warns of what postcard cannot carry", () => {
  expect(generated.status).toBe(0);
  for (const name of NOT_POSTCARD)
    expect(generated.errors).toMatch(new RegExp(`${name} is written, but .*types.rs:\\d+`));
  expect(typeCheck(`${folder}/types.ts`)).toEqual({ stdout: "", status: 0 });
});

describe.for([
  ["Rust source", (type) => source.get(type)],
  ["schema JSON", (type) => p.schemaFromJson(JSON.stringify(p.schemaToJson(source.get(type))))],
  ["generated TypeScript", async (type) => (await import(resolve(folder, "types.ts")))[type]],
])("from %s", ([, schemaOf]) => {
  test.for(Object.entries(VALUES))("%s is read and written as serde does it", async ([type, values]) => {
    const schema = await schemaOf(type);
    const [asMap, asArray] = ["map", "array"].map((structs) => msgpack.codec(schema, { structs }));
    const texts = values.map((value) => JSON.stringify(value));
    const inputs = values.map((value) => toHex(msgpack.encode(value)));
    const answers = askRust(type, "json", texts);
    expect(askRust(type, "msgpack", inputs)).toEqual(answers);

    for (const [index, rust] of answers.entries()) {
      const value = asMap.decode(bytes(inputs[index]));
      expect(json.stringify(schema, value)).toBe(rust.json);
      expect([json.parse(schema, texts[index]), json.parse(schema, rust.json)]).toEqual([value, value]);
      expect(asArray.decode(bytes(rust.map))).toEqual(value);
      expect(asMap.decode(asArray.encode(value))).toEqual(value);
      expect(askRust(type, "msgpack", [toHex(asMap.encode(value))])).toEqual([rust]);
      expect(asMap.size(value)).toBeLessThanOrEqual(asMap.maxSize ?? Infinity);
      if (type !== "Split") expect(toHex(asMap.encode(value))).toBe(rust.map);
      if (type !== "Split" && type !== "Sparse") expect(toHex(asArray.encode(value))).toBe(rust.array);
      if (type !== "Sparse") expect(asMap.decode(bytes(rust.array))).toEqual(value);
      if (NOT_POSTCARD.includes(type)) continue;
      expect(toHex(p.codec(schema).encode(value))).toBe(rust.postcard);
      expect(p.codec(schema).decode(bytes(rust.postcard))).toEqual(value);
    }
  });
});

test.for(Object.keys(VALUES))(
  "%s in other forms and with damage is never read as another value than Rust's",
  (type) => {
    const [schema, random] = [source.get(type), seeded(type.length)];
    const codec = msgpack.codec(schema);
    const good = askRust(
      type,
      "json",
      VALUES[type].map((value) => JSON.stringify(value)),
    ).flatMap(({ map, array }) => [map, array]);
    const inputs = random.list(3000, () => {
      const input = rephrase(random, random.pick(good));
      return random.oneIn(4) ? input : toHex(damage(random, bytes(input)));
    });
    let agreed = 0;
    for (const [index, rust] of askRust(type, "msgpack", inputs).entries()) {
      const ours = outcomeOf(() => codec.take(bytes(inputs[index])));
      if (ours.error) expect(ours.error.offset, inputs[index]).toBeLessThanOrEqual(inputs[index].length / 2);
      if (ours.error) expect(ours.error.offset, inputs[index]).toBeGreaterThanOrEqual(0);
      // Rust does not read the names that it writes for the one, and `serde_json::Value` sorts the other's keys.
      if (ours.error || rust.error || type === "Split" || type === "Loose") continue;
      expect(ours.value, inputs[index]).toEqual(codec.decode(bytes(rust.map)));
      agreed++;
    }
    if (type !== "Split" && type !== "Loose") expect(agreed).toBeGreaterThan(100);
  },
);

test("an unknown index is the other variant in postcard", () => {
  const inputs = ["0300030105", "01ffffffff0f", "01ffffffff1f"];
  const [short, long, bad] = askRust("Shed", "postcard", inputs);
  const codec = p.codec(source.get("Shed"));
  const read = (input) => json.stringify(source.get("Shed"), codec.decode(bytes(input)));
  expect([read(inputs[0]), read(inputs[1])]).toEqual([short.json, long.json]);
  expect([failure(() => read(inputs[2])).code, bad.error]).toEqual(["BadVarint", "DeserializeBadVarint"]);
});

test("fillDefaults gives each field the default that serde does, where Rust's postcard fails", () => {
  const schema = source.get("Filled");
  const [whole] = askRust("Filled", "json", ['{"id":1}']);
  expect(askRust("Filled", "postcard", ["01"])).toEqual([{ error: "DeserializeUnexpectedEnd" }]);
  expect(failure(() => p.codec(schema).decode(bytes("01"))).code).toBe("UnexpectedEnd");
  expect(json.stringify(schema, p.codec(schema, { fillDefaults: true }).decode(bytes("01")))).toBe(whole.json);
});

test.for([
  ["Closed", { id: 1, more: 2 }, "unknown field"],
  ["Aliased", { id: 1, name: "a", title: "b" }, "duplicate field"],
  ["Shed", [{ Lathe: 1 }], ""],
  ["Inside", { x: 5 }, "missing field `type`"],
  ["Beside", { t: "Move" }, "missing field `c`"],
  ["Beside", { t: "Halt", c: 1 }, "invalid type"],
])("%s refuses %j, as Rust does", ([type, value, words]) => {
  const input = msgpack.encode(value);
  expect(askRust(type, "msgpack", [toHex(input)])[0].error).toContain(words);
  expect(failure(() => msgpack.codec(source.get(type)).decode(input)).code).toBe("BadValue");
});

test("an array that a field has slid out of is refused, and is never written", () => {
  const [{ array, json: written }] = askRust("Sparse", "json", ['{"b":2,"tags":[]}']);
  expect([written, array]).toEqual(['{"b":2}', "9102"]);
  const codec = msgpack.codec(source.get("Sparse"));
  expect(failure(() => codec.decode(bytes(array))).message).toContain("does not show which were left out");
  const ours = toHex(codec.encode({ a: null, b: 2, tags: [], on: false }));
  expect(askRust("Sparse", "msgpack", [ours])[0].json).toBe(written);
});

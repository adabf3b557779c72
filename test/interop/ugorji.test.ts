import * as p from "postcard-wasm";
import { expect, test } from "vitest";
import { bytes } from "../hex.js";
import { checkWithSchema, compareWithUgorji, FORMATS } from "../random/formats.js";
import { randomValue, seeded } from "../random/generate.js";
import { ugorjiExamples } from "./format-examples.js";
import { rmpExamples, spoilt } from "./msgpack-examples.js";
import { ask, goProgram } from "./peer.js";

test("random values agree with ugorji's binc, simple and CBOR, with symbols across messages too", () => {
  const examples = ugorjiExamples(0, 1500);
  examples.forEach(compareWithUgorji);
  const later = examples.filter(
    ({ symbols, encoded }) => symbols && !FORMATS.binc.codec().safeDecode(bytes(encoded[3])).ok,
  );
  expect(later.length).toBeGreaterThan(20);
});

test("every kind of schema comes back from binc and simple", () => {
  for (const example of rmpExamples(0, 400, 0)) checkWithSchema(example, (hex) => spoilt(seeded(example.seed), hex));
});

const Probe = p.struct({
  Id: p.u8,
  Level: p.i32,
  Total: p.asNumber(p.u64),
  Ratio: p.f32,
  Precise: p.f64,
  Name: p.string,
  At: p.timestamp,
  Blob: p.bytes,
  Tags: p.seq(p.string),
  Inner: p.option(p.struct({ Level: p.i16, Name: p.string })),
  Grid: p.array(p.i16, 2),
  Table: p.map(p.u16, p.bool),
  note: p.field(p.string, { omitDefault: true }),
});

function randomProbe(random) {
  const [number, text] = [
    (root) => Number(randomValue(random, { root })),
    () => randomValue(random, { root: "string" }),
  ];
  return {
    Id: number("u8"),
    Level: number("i32"),
    Total: number("u32") * random.between(0, 1 << 20),
    Ratio: number("i16") / 8,
    Precise: number("i32") / random.pick([1, 3, 1024]),
    Name: text(),
    At: new Date(number("i32") * 1000 + random.pick([0, 1, 999])),
    Blob: bytes(randomValue(random, { root: "bytes" })),
    Tags: random.list(random.between(0, 3), text),
    Inner: random.oneIn(2) ? null : { Level: number("i16"), Name: text() },
    Grid: [number("i16"), number("i16")],
    Table: new Map(random.oneIn(2) ? [] : [[number("u16"), true]]),
    note: random.pick(["", "n"]),
  };
}

const asJson = ({ note, At, Blob, Table, ...rest }) => ({
  ...rest,
  Note: note,
  At: At.toISOString().replace(/\.?0*Z/, "Z"),
  Blob: Buffer.from(Blob).toString("base64"),
  Table: Object.fromEntries(Table),
});

test.for([
  ["binc", false, false],
  ["binc", true, false],
  ["binc", false, true],
  ["simple", false, false],
  ["simple", false, true],
  ["cbor", false, false],
])("a Go struct goes both ways in %s (symbols: %s, arrays: %s)", ([format, symbols, arrays]) => {
  const codec = FORMATS[format].codec(Probe, { zeroValues: true, structs: arrays ? "array" : "map" });
  const values = Array.from({ length: 200 }, (_, seed) => randomProbe(seeded(seed)));
  const ours = values.map((value) => Buffer.from(codec.encode(value)).toString("hex"));
  const probes = values.map(asJson);
  const [{ encoded, read }] = ask(goProgram(), [{ format, symbols, arrays, probes, ours: ours.join("") }], ["ugorji"]);
  expect(read).toEqual(probes);
  expect(codec.decodeAll(bytes(encoded.join("")))).toEqual(values);
  // In an array, Go writes an empty field with omitempty as nil.
  if (!symbols && !arrays && format !== "cbor") expect(ours).toEqual(encoded);
});

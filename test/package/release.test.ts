// What version 0.1.0 (commit 4583369) published and wrote must keep working. The files in `release/` never change.
//
// `source.rs` is the input, and a build of that commit gave the others:
// - `surface.txt` is its `test/package/surface.txt`.
// - `schemas.json` holds what its `p.schemaToJson` returned for each schema.
// - `types.ts`, `device.ts` and `espruino.cjs` are from `postcard gen -s source.rs --cobs --crc CRC_32_ISCSI`, with the
//   targets `ts`, `assemblyscript` and `espruino`.
//
// The bytes and keys below were printed by Rust, with postcard 1.2.0 and postcard-rpc 0.12.1.

import { readFileSync } from "node:fs";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderWith, postcard, typeCheck } from "../cli/run.js";
import { appOf } from "../device/apps.js";
import { bytes, failure } from "../hex.js";
import { pair, take } from "../rpc/pair.js";
import * as types from "./release/types.js";

const FOLDER = "test/package/release";
const released = (name) => readFileSync(`${FOLDER}/${name}`, "utf8");
const missing = (before, now) => before.filter((item) => !now.includes(item));

/** Each line that matches `heading`, and each indented name with the heading that it is under. */
function outline(text, heading, name) {
  let under = "";
  return text.split(/\r?\n/).flatMap((line) => {
    const [title, member] = [heading, name].map((pattern) => line.match(pattern)?.[0].trim());
    under = title ?? under;
    return title ?? (member ? `${under}: ${member}` : []);
  });
}

// `surface.test.ts` holds today's list to the package.
test("every export, command and flag is still in its place", () => {
  const lists = [released("surface.txt"), readFileSync("test/package/surface.txt", "utf8")];
  const [before, now] = lists.map((text) => outline(text, /^\S.*/, /^ .*/));
  expect(before).toContain("postcard gen: --check");
  expect(missing(before, now)).toEqual([]);
});

const TREE = { value: 1, children: [{ value: 2, children: [] }] };

describe("stored schema JSON", () => {
  const stored = JSON.parse(released("schemas.json"));
  const FIXED = [1, -2, 3, -4, 5n, -6n, 7n, -8n];
  const WIDE = "ffff03 ffffffff0f ffffffffffffffffff01 ffffffffffffffffffffffffffffffffffff03";
  const CASES = {
    scalars: ["01 02c3a9 026869 0200ff 0000c03f 00000000000004c0", [null, true, "é", "hi", bytes("00ff"), 1.5, -2.5]],
    unsigned: [`ff ${WIDE} ac02`, [255, 65535, 2 ** 32 - 1, 2n ** 64n - 1n, 2n ** 128n - 1n, 300n]],
    signed: [`80 ${WIDE} d704`, [-128, -32768, -(2 ** 31), -(2n ** 63n), -(2n ** 127n), -300n]],
    littleEndian: [
      `0100 feff 03000000 fcffffff 0500000000000000 faffffffffffffff 07${"00".repeat(15)} f8${"ff".repeat(15)}`,
      FIXED,
    ],
    bigEndian: [
      `0001 fffe 00000003 fffffffc 0000000000000005 fffffffffffffffa ${"00".repeat(15)}07 ${"ff".repeat(15)}f8`,
      FIXED,
    ],
    options: ["03 00 0100 010107", [null, { some: null }, { some: 7 }]],
    array: ["0102", [1, 2]],
    map: ["01 01 0161", new Map([[1, "a"]])],
    results: [
      "02 0007 01026e6f",
      [
        { tag: "Ok", value: 7 },
        { tag: "Err", value: "no" },
      ],
    ],
    structs: ["ac02 01ff", { unit: null, newtype: 300, tuple: [1, -1] }],
    variants: [
      "04 00 01ac02 020104 0309",
      [
        { tag: "Idle" },
        { tag: "Run", value: 300 },
        { tag: "Move", value: [-1, 2] },
        { tag: "Fault", value: { code: 9 } },
      ],
    ],
    shared: [
      "01ff 02fe",
      [
        [1, -1],
        [2, -2],
      ],
    ],
    recursive: ["01 01 0200", TREE],
    boundedString: ["02 c3a9", "é"],
    boundedBytes: ["02 0102", bytes("0102")],
    boundedSeq: ["02 01 ac02", [1, 300]],
    boundedMap: ["01 0102", new Map([[1, 2]])],
    asNumber: ["ac02 fffffffffffffffe", [300, -2]],
    asTyped: ["02 01 d804 0000c03f", [Int16Array.of(-1, 300), Float32Array.of(1.5)]],
    asColumns: [
      "02 ac0201050161 0100060162",
      { x: Uint16Array.of(300, 1), on: Uint8Array.of(1, 0), at: Float64Array.of(5, 6), name: ["a", "b"] },
    ],
    asObject: ["01 0161 01", { a: 1 }],
    asName: ["01", "On"],
  };

  test.for(Object.keys(stored))("%s reads and writes Rust's bytes", (name) => {
    const [hex, value] = CASES[name];
    const codec = p.codec(p.schemaFromJson(stored[name]));
    expect(codec.decode(bytes(hex))).toStrictEqual(value);
    expect(codec.encode(value)).toEqual(bytes(hex));
  });

  test.for([
    ["boundedString", "03 616263"],
    ["boundedBytes", "03 010203"],
    ["boundedSeq", "03 010203"],
    ["boundedMap", "02 0102 0304"],
    ["asTyped", "03 010203 0000c03f"],
  ])("%s refuses one item too many", ([name, hex]) => {
    expect(failure(() => p.codec(p.schemaFromJson(stored[name])).decode(bytes(hex))).code).toBe("TooLong");
  });
});

const READING = {
  id: 300,
  marker: null,
  on: true,
  letter: "é",
  celsius: 1.5,
  wide: [-2n, 2n ** 64n + 5n],
  port: 8080,
  mode: { tag: "Move", value: [-1, 2] },
  label: "hi",
  data: bytes("00ff"),
  axes: [-1, 1],
  samples: [-300],
  counts: new Map([[1, 300]]),
  outcome: { tag: "Err", value: { twoWords: 9 } },
};
const FRAMES = {
  Reading: bytes(
    "07ac020102c3a90118c03f03858080808080808080021f90020104010268690211ffff0101d7040101ac0201092d7e933c00",
  ),
  Tree: bytes("0401010205ef43261700"),
};

describe("generated TypeScript", () => {
  test("it passes a strict check", () => {
    expect(typeCheck(`${FOLDER}/types.ts`)).toEqual({ stdout: "", status: 0 });
  });

  test.for([
    ["Reading", READING],
    ["Tree", TREE],
  ])("its codec for %s reads and writes Rust's frame", ([name, value]) => {
    const codec = { Reading: types.ReadingCodec, Tree: types.TreeCodec }[name];
    expect(codec.decode(FRAMES[name])).toStrictEqual(value);
    expect(codec.encode(value)).toEqual(FRAMES[name]);
  });

  test("its endpoint and its topic have Rust's keys, and carry messages", async () => {
    const { SetMode, Readings } = types;
    const keys = ["9b081f16aaebca61", "016948e6a2697128", "c982732e61f44d7a"];
    expect([SetMode.requestKey, SetMode.responseKey, Readings.key]).toEqual(keys.map(bytes));

    const [near, far] = pair();
    const [client, server] = [rpc.client(near), rpc.server()];
    const served = server.serve(far);
    onTestFinished(async () => void (await Promise.all([client.close(), served])));
    server.handle(SetMode, ({ value }) => ({ twoWords: value }));
    const readings = client.subscribe(Readings);
    expect(await client.call(SetMode, { tag: "Run", value: 9 })).toEqual({ twoWords: 9 });
    await server.publish(Readings, READING);
    expect(await take(readings, 1)).toEqual([READING]);
  });
});

const APP = `import { Mode, Reading, Reading_outcome, Tree } from "./device";
export const input = memory.data(64);
export const output = memory.data(64);

export function write(): i32 {
  const reading = Reading.create();
  reading.id.value = 300;
  reading.on = true;
  reading.letter = 0xe9;
  reading.celsius = 1.5;
  reading.wide._0 = -2;
  reading.wide._1.low = 5;
  reading.wide._1.high = 1;
  reading.port = 8080;
  reading.mode.tag = Mode.Move;
  reading.mode.asMove._0 = -1;
  reading.mode.asMove._1 = 2;
  reading.label.some = true;
  reading.label.value.start = memory.data<u8>([0x68, 0x69]);
  reading.label.value.length = 2;
  reading.data.start = memory.data<u8>([0, 255]);
  reading.data.length = 2;
  reading.axes.set(0, -1);
  reading.axes.set(1, 1);
  reading.samples.length = 1;
  reading.samples.set(0, -300);
  reading.counts.length = 1;
  reading.counts.at(0).key = 1;
  reading.counts.at(0).value = 300;
  reading.outcome.tag = Reading_outcome.Err;
  reading.outcome.asErr.twoWords = 9;
  return reading.encode(output, reading.size());
}
${Object.keys(FRAMES)
  .map(
    (name) => `export function copy${name}(length: i32): i32 {
  const value = ${name}.create();
  return value.decode(input, length) === length ? value.encode(output, 64) : 0;
}`,
  )
  .join("\n")}`;

test("generated AssemblyScript compiles against the library, and reads and writes Rust's frames", async () => {
  const app = await appOf({ "app.ts": APP, "device.ts": released("device.ts") });
  const written = (...call) => new Uint8Array(app.peek(app.exports.output.value, app.call(...call)));
  expect(written("write")).toEqual(FRAMES.Reading);
  for (const [name, frame] of Object.entries(FRAMES)) {
    app.poke(app.exports.input.value, frame);
    expect(written(`copy${name}`, frame.length)).toEqual(frame);
  }
});

describe("generating again from the same source", () => {
  function generated(target) {
    const { status, out, errors } = postcard(
      `gen -s source.rs --cobs --crc CRC_32_ISCSI --target ${target}`,
      "",
      FOLDER,
    );
    expect([status, errors]).toEqual([0, ""]);
    return out;
  }

  test("TypeScript has every constant and type, and a program can use them as before", () => {
    const exported = [...released("types.ts").matchAll(/^export (type|const) (\w+)/gm)];
    expect(exported).toHaveLength(20);
    const uses = exported.map(([, kind, name]) =>
      kind === "type"
        ? `expectTypeOf<now.${name}>().toEqualTypeOf<before.${name}>();`
        : `export const ${name}: typeof before.${name} = now.${name};`,
    );
    const folder = folderWith({
      "before.ts": released("types.ts"),
      "now.ts": generated("ts"),
      "use.ts": `import { expectTypeOf } from "vitest";
        import type * as before from "./before.js";
        import * as now from "./now.js";
        ${uses.join("\n")}`,
    });
    expect(typeCheck(`${folder}/use.ts`)).toEqual({ stdout: "", status: 0 });
  });

  test("AssemblyScript has every class, and every public member with its types", () => {
    const sources = [released("device.ts"), generated("assemblyscript")];
    const [before, now] = sources.map((text) =>
      outline(text, /^(export class|function) \w+/, /^ {2}(?!private|\/)[@\w][^{;]*/),
    );
    const inClasses = before.filter((item) => item.startsWith("export"));
    expect(inClasses).toContain("export class Mode: get asMove(): Mode_Move");
    expect(missing(inClasses, now)).toEqual([]);
  });

  test("Espruino's module has every export, with every member", () => {
    const [before, now] = [released("espruino.cjs"), generated("espruino")].map((text) => {
      const exports = {};
      new Function("exports", text)(exports);
      return Object.entries(exports).flatMap(([name, value]) => Object.keys(value).map((key) => `${name}.${key}`));
    });
    expect(before).toContain("Reading.accumulator");
    expect(missing(before, now)).toEqual([]);
  });
});

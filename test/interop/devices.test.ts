import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { schemaFromJson } from "../../bindings/index.js";
import { compile } from "../../scripts/wasm.js";
import { generateAssemblyScript } from "../../tooling/generate/assemblyscript/index.js";
import { folderWith } from "../cli/run.js";
import { appOf, appWithData } from "../device/apps.js";
import { compareOnDevice, SLICE, STATUS } from "../device/driver.js";
import { machine } from "../device/machine.js";
import { expectedCode, refusalInNode } from "../random/compare.js";
import { optionsOf } from "../random/model.js";
import { examplesFor } from "./examples.js";
import { ask, rustProgram } from "./peer.js";
import { rustHex } from "./rust-hex.js";

const hosts = rustProgram("hosts", "hosts");
const examples = examplesFor(20_000, 400, 8);

/** Has each interpreter repeat what Node did and checked. Returns the size of WAMR's memory. */
function repeatOnInterpreters({ path, steps, results }) {
  const [[, [size]]] = ["wamr", "wasmi"].map((host) => {
    const answers = ask(hosts, [steps, [["memory"]]], [host, path]);
    expect(answers[0].findIndex((result, index) => result !== results[index])).toBe(-1);
    expect(answers[0].length).toBe(results.length);
    return answers;
  });
  return size;
}

test("device.wasm agrees with the Rust crate, on WAMR in 4,096 bytes and on wasmi", () => {
  const device = machine("dist/device.wasm");
  const counts = examples.map((example) => compareOnDevice(device, example));
  expect(counts.reduce((sum, count) => sum + count)).toBeGreaterThan(3500);
  // The buffer's very end, and just past it.
  for (const end of [4096, 4097, 70_000]) device.call("get_uint", SLICE, end - 8, 64);
  expect(repeatOnInterpreters(device)).toBe(4096);
});

describe("a generated app agrees with the Rust crate", () => {
  const ROOM = 700;
  const fits = (hex) => hex.length < 2 * ROOM;
  const needsHeap = ({ schema }) => /"seq"|"map"|"ref"/.test(JSON.stringify(schema));
  const isSmall = ({ schema }) => JSON.stringify(schema).length < 700 && JSON.stringify(schema).length > 40;
  const small = examples.filter(isSmall);
  const fixed = small.filter((example) => !needsHeap(example));
  const bounded = small.filter(needsHeap).filter(({ schema }) => !schema.types && JSON.stringify(schema).length < 130);
  const withBounds = ({ schema, ...rest }) => ({
    ...rest,
    schema: JSON.parse(JSON.stringify(schema).replace(/"kind":"(seq|map)"/g, '$&,"max":4')),
  });

  test.for([
    ["of fixed size", fixed.slice(0, 14), true],
    ["of fixed size, again", fixed.slice(14, 28), true],
    ["with bounds", bounded.slice(0, 14).map(withBounds), true],
    ["with a heap", small.filter(needsHeap).slice(0, 45), false],
  ])("%s", async ([, chosen, isStatic]) => {
    const modules = chosen.map(({ schema, options }) =>
      generateAssemblyScript([{ name: "T", node: schemaFromJson(schema) }], optionsOf(options)),
    );
    const value = isStatic ? (index) => `changetype<T${index}>(VALUE)` : (index) => `T${index}.create()`;
    const app = await appOf({
      ...Object.fromEntries(modules.map((text, index) => [`t${index}.ts`, text])),
      "app.ts": `${chosen.map((_, index) => `import { T as T${index} } from "./t${index}";`).join("\n")}
        export const INPUT = memory.data(${ROOM}), OUTPUT = memory.data(${ROOM}), RESULTS = memory.data(8);
        const VALUE = memory.data(1000, 8);
        function echo<T>(value: T, length: usize): i32 {
          const used = value.decode(INPUT, length);
          store<i32>(RESULTS, used < 0 ? 0 : value.encode(OUTPUT, ${ROOM}));
          store<i32>(RESULTS, used < 0 ? 0 : value.size(), 4);
          return used;
        }
        ${chosen.map((_, i) => `export function echo${i}(length: usize): i32 { if (${isStatic} && T${i}.BYTES > 1000) unreachable(); return echo<T${i}>(${value(i)}, length); }`).join("\n")}`,
    });
    const [input, output, results] = ["INPUT", "OUTPUT", "RESULTS"].map((name) => app.exports[name].value);

    // What Rust writes for each value that it read from damaged bytes.
    const again = ask(
      rustProgram("codec"),
      chosen.map((example) => ({
        ...example,
        inputs: [],
        values: example.decoded.filter((rust) => !rust.error).map((rust) => rust.value),
      })),
    );
    let compared = 0;
    for (const [index, example] of chosen.entries()) {
      const good = example.encoded.map((hex) => [hex, { rest: 0 }, hex]);
      const damaged = example.decoded.map((rust, i) => [
        example.inputs[i],
        rust,
        rust.error ? "" : again[index].encoded.shift(),
      ]);
      for (const [hex, rust, echoed] of [...good, ...damaged]) {
        if (!fits(hex) || rust.error === "GaveUp") continue;
        app.poke(input, Buffer.from(hex, "hex"));
        const used = app.call(`echo${index}`, hex.length / 2);
        // Rust's side has no bounds, so Node's codec says whether this message is within them.
        const limit = used < 0 ? STATUS[-used] : undefined;
        if (limit === "TooLong" || (limit === "BadCrc" && JSON.stringify(example.schema).includes('"max"'))) {
          expect(refusalInNode(example, hex)).toBe(limit);
          continue;
        }
        expect(limit ?? hex.length / 2 - used, `${example.seed} ${hex}`).toBe(
          rust.error ? expectedCode(rust) : rust.rest,
        );
        const sizes = app.peek(results, 8);
        expect([app.peek(output, sizes.readInt32LE()).toString("hex"), sizes.readInt32LE(4)]).toEqual([
          echoed,
          echoed.length / 2,
        ]);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(70);
    expect(repeatOnInterpreters(app)).toBe(isStatic ? 4096 : 65_536);
  });
});

test("a generated app reads an unknown index as the other variant", async () => {
  const root = { kind: "enum", other: "Unknown", variants: [{ name: "Saw" }, { name: "Unknown" }] };
  const app = await appOf({
    "tool.ts": generateAssemblyScript([{ name: "Tool", node: schemaFromJson({ postcardSchema: 2, root }) }], {}),
    "app.ts": `import { Tool } from "./tool";
      export function tagOf(byte: u8): i32 {
        const input = memory.data(1), tool = Tool.create();
        store<u8>(input, byte);
        return tool.decode(input, 1) < 0 ? -1 : tool.tag;
      }`,
  });
  expect([0, 1, 9, 0x80].map((byte) => app.call("tagOf", byte))).toEqual([0, 1, 1, -1]);
});

test("the telemetry app sends the Rust crate's frame, on WAMR in 4,096 bytes", () => {
  const app = machine("build/app/app.wasm");
  const size = app.call("report", 300, 1_700_000_000, { f32: 1.5 }, { f32: 0 }, { f32: -2 }, -40, 99, 515);
  const items = ["u32", "u32", "f32", "f32", "f32", "i16", "u8", "bool", { kind: "option", inner: "u16" }];
  const value = [...[300, 1_700_000_000, 0x3fc00000, 0, 0xc0000000, -40, 99].map(String), true, ["515"]];
  expect(app.peek(app.call("frame"), size).toString("hex")).toBe(
    rustHex({ kind: "tuple", items }, value, { cobs: true }),
  );
  expect(repeatOnInterpreters(app)).toBe(4096);
});

describe("WAMR lets a module write only to the memory that it allocated", () => {
  test.for([
    [1, 4096],
    [360, 4096],
    [4088, 4096],
    [4089, 8192],
    [65_528, 65_536],
    [70_000, 73_728],
  ])("an app with %i bytes of data gets %i", async ([data, size]) => {
    const { path } = await appWithData(data);
    const steps = [["memory"], ["put", String(size - 1)], ["put", String(size)]];
    expect(ask(hosts, [steps], ["wamr", path])).toEqual([[size, 1, null]]);
  });

  test("a module that ends elsewhere can write past its memory, which is why the transform rounds", async () => {
    const folder = folderWith({
      "app.ts": `export function put(address: usize): i32 { store<u8>(address, 1); return 1; }
        export { __data_end, __heap_base };`,
    });
    const flags = "--runtime stub --memoryBase 352 --stackSize 16";
    writeFileSync(`${folder}/app.wasm`, await compile(`${folder}/app.ts`, ...flags.split(" ")));
    expect(ask(hosts, [[["memory"], ["put", "2000"]]], ["wamr", `${folder}/app.wasm`])).toEqual([[368, 1]]);
  });
});

test("WAMR takes no variable of an app for a stack pointer, and top-level code sees each first value", async () => {
  const app = await appOf({
    "app.ts": `let up = 5, down: u8 = 200, last = 4096;
      const seen = memory.data(4);
      store<i32>(seen, up + down + last);
      export function first(): i32 { return load<i32>(seen); }
      export function step(): i32 { down = 0; return ++up + ++last; }
      export function rest(): i32 { return down; }`,
  });
  expect(["first", "rest", "step", "step", "rest"].map((name) => app.call(name))).toEqual([4301, 200, 4103, 4105, 0]);
  expect(repeatOnInterpreters(app)).toBe(4096);
});

test("the header compiles alone as C99 and C++, with no libc, and its structs have the module's layout", () => {
  const folder = folderWith({
    "use.c":
      '#include "postcard.h"\ntypedef char fits[sizeof(postcard_slice) == 12 && sizeof(postcard_crc) == 32 ? 1 : -1];',
  });
  const own = execFileSync("gcc", ["-print-file-name=include"], { encoding: "utf8" }).trim();
  for (const language of ["-xc -std=c99", "-xc++ -std=c++11"]) {
    const flags = `${language} -ffreestanding -nostdinc -isystem ${own} -Iinclude -Wall -Wextra -pedantic -Werror -fsyntax-only`;
    expect(execFileSync("gcc", [...flags.split(" "), `${folder}/use.c`], { encoding: "utf8" })).toBe("");
  }
});

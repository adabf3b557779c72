import { readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { BUDGETS, checkMemory } from "../../scripts/devices.js";
import { compile } from "../../scripts/wasm.js";
import { folderWith } from "../cli/run.js";
import { appOf } from "./apps.js";
import { machine } from "./machine.js";

const binaryOf = async (source) => readFileSync((await appOf({ "app.ts": source })).path);

/** For each export of the library, an expression that uses it. `at` is an address. */
const USES = {
  Accumulator: "Accumulator.over(at, 8).push(1)",
  CborReader: "CborReader.from(changetype<Reader>(at)).next()",
  CborWriter: "CborWriter.into<Slice>(changetype<Slice>(at)).f64(at)",
  Cobs: "Cobs.around<Slice>(changetype<Slice>(at)).push(1)",
  Crc: "Crc.around<Slice, Digest>(changetype<Slice>(at), changetype<Digest>(at + 16)).push(1)",
  Digest: "Digest.of(8, at, 0, false, false, 0)",
  Kind: "store<i32>(at, Kind.Map)",
  MessagePackReader: "MessagePackReader.from(changetype<Reader>(at)).next()",
  MessagePackWriter: "MessagePackWriter.into<Slice>(changetype<Slice>(at)).unsigned(at)",
  Reader: "Reader.over(at, 8).u32()",
  Size: "Size.zero().push(1)",
  Slice: "Slice.over(at, 8).push(1)",
  Span: "changetype<Span>(at).set(1, 2)",
  Status: "store<i32>(at, Status.BadCrc)",
  Writer: "Writer.into<Slice>(changetype<Slice>(at)).u64(at)",
  endsInChecksum: "store<bool>(at, endsInChecksum<Digest>(changetype<Digest>(at), at, 8))",
  openFrame: "openFrame(changetype<Reader>(at))",
  takeChecksum: "takeChecksum<Digest>(changetype<Reader>(at), changetype<Digest>(at), at)",
};

const exported = Array.from(readFileSync("assembly/index.ts", "utf8").matchAll(/^export \{ (.*) \} from "\.(.*)"/gm));
const files = new Map(exported.flatMap(([, names, file]) => names.split(", ").map((name) => [name, file])));
const IMPORT_ALL = `import { ${[...files.keys()]} } from "postcard-wasm/assembly";`;

test("importing the whole library adds no code and no data", async () => {
  const app = "export function one(): i32 { return 1; }";
  expect(await binaryOf(IMPORT_ALL + app)).toEqual(await binaryOf(app));
});

test.for([...files.keys()])("%s costs no more beside the other exports than from its own file", async (name) => {
  expect(USES).toHaveProperty(name);
  const app = `export function use(at: usize): void { ${USES[name]}; }`;
  const imports = [...files]
    .filter(([other]) => new RegExp(`\\b${other}\\b`).test(app))
    .map(([other, file]) => `import { ${other} } from "postcard-wasm/assembly${file}";`);
  const beside = await appOf({ "app.ts": IMPORT_ALL + app });
  expect(readFileSync(beside.path)).toEqual(await binaryOf(imports.join("") + app));
  const hasTable = beside.peek(0, 4096).some((byte) => byte);
  expect(hasTable).toBe(name.startsWith("MessagePack"));
});

test("a module pays only for the methods that it calls", async () => {
  const app = await appOf({
    "app.ts": `import { Size, Writer } from "postcard-wasm/assembly";
      export function size(value: u32): usize { const size = Size.zero(); Writer.into<Size>(size).u32(value); return size.length; }`,
  });
  expect(app.call("size", 300)).toBe(2);
  expect(statSync(app.path).size).toBeLessThan(250);
});

test.for([
  ["export { __data_end, __heap_base };", "has __heap_base at 24"],
  ["export const one = 1;", "has __heap_base at undefined"],
])("the build refuses the memory of `%s` compiled without the transform", async ([source, message]) => {
  const app = await compile(`${folderWith({ "app.ts": source })}/app.ts`, "--memoryBase", "8", "--stackSize", "16");
  expect(() => checkMemory("the app", app)).toThrow(message);
});

test("an app may export the ends of its data and its memory itself", async () => {
  const { exports } = await appOf({ "app.ts": "export { __data_end, __heap_base };" });
  expect([exports.__data_end.value, exports.__heap_base.value]).toEqual([8, 4096]);
});

test("the sizes in the docs are those of the build", () => {
  const bytes = (count) => `${count.toLocaleString("en-US")} bytes`;
  const [device, app] = ["dist/device.wasm", "build/app/app.wasm"].map((path) => {
    const { exports } = machine(path);
    const [file, data, memory] = [statSync(path).size, exports.__data_end.value, exports.__heap_base.value];
    return { file, data, memory, buffer: exports.capacity?.() };
  });
  const claims = [
    `| \`device.wasm\` | ${bytes(device.file)} | ${bytes(BUDGETS.device)} | ${bytes(device.memory)} |`,
    `(#an-assemblyscript-app) | ${bytes(app.file)} | ${bytes(BUDGETS.app)} | ${bytes(app.memory)}, with ${bytes(app.data)} of data |`,
    `buffer of ${bytes(device.buffer)}`,
  ];
  const page = readFileSync("docs/devices.md", "utf8");
  for (const claim of claims) expect(page).toContain(claim);

  // The first table and the Cortex-M3's are of firmware that this build does not make.
  const rest = claims
    .reduce((text, claim) => text.replace(claim, ""), page.slice(page.indexOf("\n## ")))
    .replace(/\n## On a Cortex-M3.*?(?=\n## |$)/s, "");
  expect(new Set(rest.match(/\d[\d,]*\sbytes/g))).toEqual(new Set([bytes(app.memory)]));
  expect(readFileSync("README.md", "utf8")).toContain(
    `| ${bytes(device.file)}, in ${device.memory / 1024} KiB of memory |`,
  );
});

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

/** From the top. A file may import from its own row and those below. */
const LAYERS = [
  /^tooling\//,
  /^protocols\/(rpc|msgpack-rpc|http)\//,
  /^protocols\/link\//,
  /^bindings\/(worker|msgpack|cbor|binc|simple)\//,
  /^bindings\/self-describing\//,
  /^bindings\/(index.ts|internals.ts|postcard\/)/,
  /^bindings\/(codec.ts|init.ts|stream\/)/,
  /^bindings\/engine\//,
  /^bindings\/compile\//,
  /^bindings\/tape\//,
  /^bindings\/schema\//,
  /^bindings\/[\w-]+\.ts/,
  /^(build|assembly\/(targets|index))/,
  /^assembly\/(engine|device)\//,
  /^assembly\/(msgpack|cbor|flavors)\//,
  /^assembly\/wire\//,
];

const layerOf = (path) => LAYERS.findIndex((pattern) => pattern.test(path));

/** Every relative import counts: of types, for a side effect, and by `import()`. */
function importsIn(file, text) {
  const found = text.matchAll(/(?:^(?:import|export|\}).* from |^import |\bimport\()"(\.[^"$]*)"/gm);
  return Array.from(found, ([, path]) => `${join(dirname(file), path).replace(/\.js$/, "")}.ts`);
}

/** The files that can reach themselves. */
function filesInCycles(graph) {
  return [...graph.keys()].filter((file) => {
    const reached = new Set(graph.get(file));
    for (const next of reached) for (const further of graph.get(next) ?? []) reached.add(further);
    return reached.has(file);
  });
}

const graph = new Map(
  ["assembly", "bindings", "protocols", "tooling"]
    .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => join(root, name)))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file, importsIn(file, readFileSync(file, "utf8"))]),
);

test("imports point one way", () => {
  const imports = [...graph].flatMap(([from, targets]) => targets.map((to) => [from, to]));
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(([from, to]) => layerOf(from) < 0 || layerOf(to) < layerOf(from))).toEqual([]);
});

test("no file is in an import cycle", () => {
  expect(filesInCycles(graph)).toEqual([]);
});

test("a cycle is found even if it has only type imports", () => {
  const files = {
    "a.ts": 'import type { B } from "./b.js";',
    "b.ts": 'export type B = import("./a.js").A;',
    "c.ts": 'import { a } from "./a.js";',
  };
  const small = new Map(Object.entries(files).map(([file, text]) => [file, importsIn(file, text)]));
  expect(filesInCycles(small)).toEqual(["a.ts", "b.ts"]);
});

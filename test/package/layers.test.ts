import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

/** From the top. A file may import from its own row and those below. */
const LAYERS = [
  /^tooling\//,
  /^bindings\/(worker|rpc|msgpack)\//,
  /^bindings\/(index.ts|postcard\/)/,
  /^bindings\//,
  /^(build|assembly\/(targets|index))/,
  /^assembly\/(engine|device)\//,
  /^assembly\/(msgpack|flavors)\//,
  /^assembly\/wire\//,
];

const layerOf = (path) => LAYERS.findIndex((pattern) => pattern.test(path.replace(/\.js$/, ".ts")));

test("imports point one way", () => {
  const files = ["assembly", "bindings", "tooling"].flatMap((root) =>
    readdirSync(root, { recursive: true }).map((name) => join(root, name)),
  );
  const imports = files
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      Array.from(readFileSync(file, "utf8").matchAll(/^(?:import|export|\}).* from "(\..*)";$/gm), ([, path]) => [
        file,
        join(dirname(file), path),
      ]),
    );
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(([from, to]) => layerOf(to) < layerOf(from))).toEqual([]);
});

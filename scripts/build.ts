// Builds `dist/`: AssemblyScript to WebAssembly, then the bundles and their declarations.

import { execSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { build as buildPage } from "vite";
import { buildForRequire } from "./commonjs.js";
import { buildForDevices } from "./devices.js";
import { buildKernels } from "./kernels.js";
import { statusNames } from "./status.js";
import { buildEngine } from "./wasm.js";
import { buildForWorkerd } from "./workerd.js";

/** Each bundle's name in `dist/`, and its source. */
const ENTRIES: Record<string, string> = {
  index: "bindings/index.ts",
  worker: "bindings/worker/index.ts",
  rpc: "protocols/rpc/index.ts",
  "msgpack-rpc": "protocols/msgpack-rpc/index.ts",
  http: "protocols/http/index.ts",
  msgpack: "bindings/msgpack/index.ts",
  cbor: "bindings/cbor/index.ts",
  binc: "bindings/binc/index.ts",
  simple: "bindings/simple/index.ts",
  json: "tooling/json/index.ts",
  rust: "tooling/rust/index.ts",
};

/** Each has an engine of its own. */
const WIRES = ["postcard", "msgpack", "cbor", "binc", "simple"];

rmSync("dist", { recursive: true, force: true });
rmSync("build/done", { force: true });
mkdirSync("build", { recursive: true });
for (const wire of WIRES) await buildEngine(wire);
await buildKernels();
writeFileSync("build/status.ts", `export const STATUS_NAMES: string[] = ${JSON.stringify(statusNames())};\n`);

const script = await build({
  entryPoints: ["bindings/worker/script.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  outfile: "dist/worker-script.js",
  // The script gets no link to its map here, since only one of its copies has the map beside it.
  sourcemap: "external",
  write: false,
});
const [workerMap, workerScript] = script.outputFiles.map(({ text }) => text);
writeFileSync("build/worker-script.ts", `export const script: string = ${JSON.stringify(workerScript)};\n`);

// One file loads in a fraction of the time that thirty do, and constant enums become numbers.
const { outputFiles } = await build({
  entryPoints: { ...ENTRIES, cli: "tooling/cli/index.ts", internals: "bindings/internals.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  // Puts constants in place, which a user's minifier cannot do once they are variables of a bundle.
  minifySyntax: true,
  format: "esm",
  target: "es2022",
  packages: "external",
  // Bundled, since its main file finds its other files at run time, which fails once a user has bundled it for Node.
  alias: { "jsonc-parser": "./node_modules/jsonc-parser/lib/esm/main.js" },
  sourcemap: true,
  logLevel: "warning",
  write: false,
});
mkdirSync("dist");
for (const { path, text } of outputFiles) {
  // No chunk has a side effect, so a user's bundler would drop these imports with a warning.
  // Each leaves an empty line, or the source map would be off by one from there on.
  writeFileSync(path, text.replace(/^import "\.\/chunk-\w+\.js";$/gm, ""), {
    mode: text.startsWith("#!") ? 0o755 : 0o644,
  });
}
copyFileSync("node_modules/jsonc-parser/LICENSE.md", "dist/jsonc-parser-license.md");
await buildForDevices();
for (const wire of WIRES) copyFileSync(`build/${wire}.wasm`, `dist/${wire}.wasm`);
buildForWorkerd(WIRES);
execSync("tsc -p tsconfig.types.json", { stdio: "inherit" });
// What importing a .wasm file gives on hosts such as workerd, which are the reason to import one.
writeFileSync("dist/types/wasm.d.ts", "declare const compiled: WebAssembly.Module;\nexport default compiled;\n");
writeFileSync("dist/types/script.d.ts", "export {};\n");
writeFileSync("dist/worker-script.js", `${workerScript}//# sourceMappingURL=worker-script.js.map\n`);
writeFileSync("dist/worker-script.js.map", workerMap);

await buildPage({ root: "tooling/inspector", logLevel: "error", build: { outDir: "../../dist/inspector" } });
await buildForRequire(Object.keys(ENTRIES));
writeFileSync("dist/require/worker-script.js", workerScript);
writeFileSync("build/done", "");

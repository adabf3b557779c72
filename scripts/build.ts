// Builds `dist/`: AssemblyScript to WebAssembly, then the bundles and their declarations.

import { execSync } from "node:child_process";
import { copyFileSync, cpSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { buildEngine } from "./wasm.js";

/** Each bundle's name in `dist/`, and its source. */
const ENTRIES: Record<string, string> = { index: "bindings/index.ts" };

rmSync("dist", { recursive: true, force: true });
rmSync("build/done", { force: true });
await buildEngine("postcard");

// One file loads in a fraction of the time that thirty do, and constant enums become numbers.
await build({
  entryPoints: ENTRIES,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  packages: "external",
  logLevel: "warning",
});
copyFileSync("build/postcard.wasm", "dist/postcard.wasm");
execSync("tsc -p tsconfig.types.json", { stdio: "inherit" });

// `require()` gets the very same modules. TypeScript only believes that of declarations marked CommonJS.
cpSync("dist/types", "dist/require/types", { recursive: true });
writeFileSync("dist/require/package.json", '{ "type": "commonjs" }\n');
for (const name of Object.keys(ENTRIES)) {
  writeFileSync(`dist/require/${name}.js`, `module.exports = require("../${name}.js");\n`);
}
writeFileSync("build/done", "");

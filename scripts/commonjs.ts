// Builds `dist/require/`: what `require()` loads.

import { copyFileSync, cpSync, readdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** What `commonjs-globals.cjs` exports. */
const GLOBALS = "TextDecoder, TextEncoder, ReadableStream, TransformStream, WritableStream";

/**
 * The choice is made at run time, since no export condition tells Jest from a bundler, and a bundler must take the
 * ES module: with both copies in one program, `init` would reach only one of them.
 */
function entryFor(name: string): string {
  return `try {
  // The very same module that import gives.
  module.exports = require("../${name}.js");
} catch (error) {
  if (error.code !== "ERR_REQUIRE_ESM" && error.name !== "SyntaxError") throw error;
  // This host, such as Jest, cannot require an ES module. Bundlers do not follow this call, so they leave the copy out.
  module.exports = Reflect.apply(module.require, module, ["./copy/${name}.js"]);
}
`;
}

/** `entries` are the names of bundles in `dist/`, which must be built, with their declarations. */
export async function buildForRequire(entries: string[]): Promise<void> {
  // File for file, so that the entries share their chunks, and with those their state.
  const chunks = readdirSync("dist").filter((name) => /^chunk-\w+\.js$/.test(name));
  await build({
    entryPoints: [...entries.map((name) => `${name}.js`), ...chunks].map((name) => `dist/${name}`),
    outdir: "dist/require/copy",
    format: "cjs",
    target: "es2022",
    banner: { js: `"use strict";\nconst { ${GLOBALS} } = require("./globals.js");` },
    sourcemap: true,
    // The maps of the ES modules have the same text.
    sourcesContent: false,
    logLevel: "warning",
  });
  copyFileSync("scripts/commonjs-globals.cjs", "dist/require/copy/globals.js");
  for (const name of entries) writeFileSync(`dist/require/${name}.js`, entryFor(name));

  // TypeScript only lets `require()` load declarations that are marked CommonJS.
  cpSync("dist/types", "dist/require/types", { recursive: true });
  writeFileSync("dist/require/package.json", '{ "type": "commonjs" }\n');
}

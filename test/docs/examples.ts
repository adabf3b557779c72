// The examples in the README and docs/.
//
// A `ts` block is a whole program, and each `// =>` comment in it is a line that it must print. A
// `console` block is a terminal: its `$` lines must print the lines under them. A word after the
// language, as in `ts serial`, names what an example needs, and a test that has that runs it.

import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

export const PAGES = [
  "README.md",
  ...readdirSync("docs", { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export function examplesIn(page) {
  const text = readFileSync(page, "utf8");
  return Array.from(
    text.matchAll(/^```(\w*) ?([\w-]*)\n(.*?)^```$/gms),
    ({ 1: language, 2: needs, 3: code, index }) => {
      const line = text.slice(0, index).split("\n").length;
      return { name: `${page}:${line}`, language, needs, code };
    },
  );
}

/** Inside the package, so that the example imports it by its name. */
export function saveExample({ name, code }, folder = "build/examples") {
  const path = `${folder}/${name.replace(/\W/g, "-")}.ts`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, code);
  return path;
}

export function startExample(example, args = []) {
  const options = { stdio: ["ignore", "pipe", "inherit"], env: { ...process.env, FORCE_COLOR: "0" } };
  // Stripping the types here is quicker than starting a loader for each example.
  const path = saveExample(example).replace(/ts$/, "js");
  writeFileSync(path, transformSync(example.code, { loader: "ts" }).code);
  return spawn(process.execPath, [path, ...args], options);
}

export function expectedLines({ code }) {
  return Array.from(code.matchAll(/\/\/ => (.*)/g), (match) => match[1]);
}

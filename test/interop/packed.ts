// The package as a user gets it.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function emptyFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "postcard-wasm-")));
  return folders.at(-1);
}

export function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
}

/** From a copy, since packing runs the build again, and other tests are reading this tree's. */
export function tarball() {
  const copy = emptyFolder();
  run(
    ".",
    "cp",
    "-R",
    "--parents",
    ...JSON.parse(readFileSync("package.json", "utf8")).files,
    "README.md",
    "LICENSE",
    "package.json",
    copy,
  );
  run(copy, "npm", "pkg", "delete", "scripts.prepare");
  return join(copy, run(copy, "npm", "pack", "--silent"));
}

export function projectWith(...packages) {
  const project = emptyFolder();
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
  return project;
}

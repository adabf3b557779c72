// Makes a fresh clone ready: installs the tools and builds, each only if it is out of date.
// This is plain JavaScript because it runs before anything is installed.

import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const BUILD_INPUTS = [
  "assembly",
  "bench/telemetry.rs",
  "bindings",
  "examples/assemblyscript",
  "examples/capture",
  "include",
  "protocols",
  "tooling",
  "scripts",
  "asconfig.json",
  "package.json",
];

/**
 * When a file, or anything in a folder, last changed. Zero if it is not there.
 * @param {string} path
 * @returns {number}
 */
function changed(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => changed(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

/**
 * Standard output is left to the command that the user asked for.
 * @param {string} command
 */
function run(command) {
  execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });
}

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
if (BUILD_INPUTS.some((path) => changed(path) > changed("build/done"))) run("npm run --silent build");

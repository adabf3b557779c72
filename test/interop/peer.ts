// Builds and runs the Rust programs in `peer/`. Without cargo this fails; it never skips.

import { execFileSync } from "node:child_process";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("peer/", import.meta.url));
const built = new Set();

export function rustProgram(name) {
  if (!built.has(name))
    execFileSync("cargo", ["build", "--quiet", "--bin", name, "--target-dir", "target"], { cwd: folder });
  built.add(name);
  return `${folder}target/debug/${name}`;
}

/** Sends each request as a line of JSON, and returns the answers. */
export function ask(program, requests) {
  const input = requests.map((request) => `${JSON.stringify(request)}\n`).join("");
  const output = execFileSync(program, { input, maxBuffer: 2 ** 30, encoding: "utf8" });
  return output
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** The folder in which cargo keeps the source of one of the peer's dependencies. */
export function crateFolder(name) {
  const metadata = execFileSync("cargo", ["metadata", "--quiet", "--format-version=1"], {
    cwd: folder,
    maxBuffer: 2 ** 26,
  });
  return dirname(JSON.parse(metadata).packages.find((found) => found.name === name).manifest_path);
}

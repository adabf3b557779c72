// Builds and runs the Rust programs in `peer/`. Without cargo this fails; it never skips.

import { execFileSync } from "node:child_process";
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

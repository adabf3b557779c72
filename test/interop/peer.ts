// Builds and runs the programs in `peer/`, `hosts/` and `go/`. Without cargo this fails; it never skips.

import { execFileSync } from "node:child_process";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

const folderOf = (crate) => fileURLToPath(new URL(`${crate}/`, import.meta.url));
const built = new Set();

export function rustProgram(name, crate = "peer") {
  if (!built.has(name))
    execFileSync("cargo", ["build", "--quiet", "--locked", "--bin", name, "--target-dir", "target"], {
      cwd: folderOf(crate),
    });
  built.add(name);
  return `${folderOf(crate)}target/debug/${name}`;
}

/** The program in `go/`. Without Go this fails. */
export function goProgram() {
  // Test files run side by side, and a program that is running cannot be replaced.
  const path = `${folderOf("go")}target/peer-${process.env.VITEST_POOL_ID ?? "alone"}`;
  if (!built.has(path))
    execFileSync("go", ["build", "-mod=readonly", "-buildvcs=false", "-o", path], { cwd: folderOf("go") });
  built.add(path);
  return path;
}

/** Sends each request as a line of JSON, and returns the answers. */
export function ask(program, requests, args = []) {
  const input = requests.map((request) => `${JSON.stringify(request)}\n`).join("");
  const output = execFileSync(program, args, { input, maxBuffer: 2 ** 30, encoding: "utf8" });
  return output
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** The folder in which cargo keeps the source of a dependency. */
export function crateFolder(name, user = "peer") {
  const metadata = execFileSync("cargo", ["metadata", "--quiet", "--locked", "--format-version=1"], {
    cwd: folderOf(user),
    maxBuffer: 2 ** 26,
  });
  return dirname(JSON.parse(metadata).packages.find((found) => found.name === name).manifest_path);
}

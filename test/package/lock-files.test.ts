// A lock file that names a mirror works only where that mirror is.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

/** Cargo's name for crates.io, whichever mirror serves it. It is not fetched, and `--locked` fails without it. */
const CRATES_IO = 'source = "registry+https://github.com/rust-lang/crates.io-index"';

const crates = readdirSync("test/interop").filter((name) => existsSync(`test/interop/${name}/Cargo.toml`));

test.for(crates)("the Rust crate %s has a lock file, with no source but crates.io", (name) => {
  const lines = readFileSync(`test/interop/${name}/Cargo.lock`, "utf8").split(/\r?\n/);
  expect([...new Set(lines.filter((line) => line.includes("://")))]).toEqual([CRATES_IO]);
});

test("npm's lock file does not say where a package came from", () => {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const located = Object.keys(packages).filter((name) => "resolved" in packages[name]);
  expect(located).toEqual([]);
});

test("Go's modules are not redirected, and each has its checksum", () => {
  const [manifest, sums] = ["mod", "sum"].map((end) => readFileSync(`test/interop/go/go.${end}`, "utf8"));
  expect(manifest + sums).not.toMatch(/:\/\/|=>/);
  for (const required of manifest.match(/\S+ v\d\S+/g)) expect(sums).toContain(`${required} h1:`);
});

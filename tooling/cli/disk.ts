// This machine's files, as the Rust reader looks at them.

import { existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type Disk, subfolder } from "../rust/cargo/disk.js";
import { type Manifest, readToml } from "../rust/cargo/manifest.js";
import { readTextIfThere, realPathOf } from "./files.js";
import { UsageError } from "./terminal.js";

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

export const disk: Disk = {
  read: readTextIfThere,
  identify: realPathOf,
  parentOf: (folder) => (dirname(resolve(folder)) === resolve(folder) ? undefined : subfolder(folder, "..")),
  foldersIn: (folder) =>
    (isFolder(resolve(folder)) ? readdirSync(resolve(folder)).sort() : [])
      .map((name) => `${folder}${name}/`)
      .filter(isFolder),
  cargoHome: `${process.env.CARGO_HOME || join(homedir(), ".cargo")}/`,
};

/** The file that a crate's modules start from. `folder` may be the crate's own, or its `src`. */
export function crateRoot(folder: string): string {
  const manifest = readToml<Manifest>(disk, join(folder, "Cargo.toml"));
  const names = [manifest?.lib?.path ?? "src/lib.rs", "src/main.rs", "lib.rs", "main.rs", "mod.rs"];
  const root = names.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (root) return root;
  const hint = manifest?.workspace ? "it is a workspace, so name one of its members" : "name a Rust file instead";
  throw new UsageError(`${folder} has no src/lib.rs or src/main.rs; ${hint}`);
}

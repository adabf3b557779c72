// What a crate's Cargo.toml says about reading its source.

import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parse } from "smol-toml";
import { readText } from "./files.js";
import { UsageError } from "./terminal.js";

interface Manifest {
  lib?: { path?: string };
  features?: Record<string, string[]>;
  workspace?: object;
}

function manifestIn(folder: string): Manifest | undefined {
  const path = join(folder, "Cargo.toml");
  if (!existsSync(path)) return undefined;
  const text = readText(path);
  try {
    return parse(text);
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message.split("\n")[0]}`);
  }
}

/** The file that a crate's modules start from. `folder` may be the crate's own, or its `src`. */
export function crateRoot(folder: string): string {
  const manifest = manifestIn(folder);
  const names = [manifest?.lib?.path ?? "src/lib.rs", "src/main.rs", "lib.rs", "main.rs", "mod.rs"];
  const root = names.map((name) => join(folder, name)).find((path) => existsSync(path));
  if (root) return root;
  const hint = manifest?.workspace ? "it is a workspace, so name one of its members" : "name a Rust file instead";
  throw new UsageError(`${folder} has no src/lib.rs or src/main.rs; ${hint}`);
}

/** The features that are on for a file, as Cargo works them out from the nearest manifest. */
export function featuresFor(file: string, asked: string[], withDefault: boolean): string[] {
  let folder = dirname(resolve(file));
  while (!existsSync(join(folder, "Cargo.toml")) && dirname(folder) !== folder) folder = dirname(folder);
  const table = new Map(Object.entries(manifestIn(folder)?.features ?? {}));
  const on = new Set([...asked, ...(withDefault ? ["default"] : [])]);
  for (const feature of on) {
    // `other/feature` turns on `other` too, and `dep:other` and `other?/feature` do not.
    for (const implied of table.get(feature) ?? []) if (!/[:?]/.test(implied)) on.add(implied.split("/")[0]);
  }
  return [...on];
}

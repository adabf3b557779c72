// Cargo.toml and Cargo.lock, as far as the reader needs them.

import { parse } from "smol-toml";
import { badSchema } from "../../../bindings/errors.js";
import { printable } from "../../../bindings/wording.js";
import type { Disk } from "./disk.js";

export interface Entry {
  version?: string;
  path?: string;
  git?: string;
  tag?: string;
  package?: string;
  workspace?: boolean;
  optional?: boolean;
  features?: string[];
  "default-features"?: boolean;
  default_features?: boolean;
}

export type Entries = Record<string, string | Entry>;

export interface Manifest {
  package?: { name?: string; version?: string | object; workspace?: string };
  lib?: { name?: string; path?: string; "proc-macro"?: boolean };
  bin?: { path?: string }[];
  features?: Record<string, string[]>;
  dependencies?: Entries;
  "dev-dependencies"?: Entries;
  target?: Record<string, { dependencies?: Entries }>;
  workspace?: { members?: string[]; exclude?: string[]; dependencies?: Entries; package?: { version?: string } };
  patch?: Record<string, Entries>;
}

export interface Locked {
  name: string;
  version: string;
  /** A package that is reached by a path has none. */
  source?: string;
  /** Each is a name, with a version after it if the name is not enough. */
  dependencies?: string[];
}

export function readToml<T>(disk: Disk, path: string): T | undefined {
  const text = disk.read(path);
  try {
    return text === undefined ? undefined : (parse(text.replace(/^\ufeff/, "")) as T);
  } catch (error) {
    const { line, message } = error as Error & { line?: number };
    throw badSchema(printable(`${path}:${line}: ${message.split("\n")[0]}; mend the file, as cargo would ask`));
  }
}

export function entryOf(written: string | Entry | undefined): Entry {
  return typeof written === "string" ? { version: written } : (written ?? {});
}

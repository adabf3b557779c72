// From the files that the user gave, to their types.

import { schemaFromJson } from "../../bindings/schema/from-json.js";
import type { Catalogue } from "../catalogue.js";
import { type Disk, diskOver, joined } from "../rust/cargo/disk.js";
import { RustCatalogue } from "../rust/catalogue.js";
import { Project } from "../rust/project.js";
import { NO_TYPES, type Types } from "./settings.js";

type Files = Types["files"];

export function isTypeFile(name: string): boolean {
  return /\.(rs|json)$|^Cargo\.(toml|lock)$/i.test(name);
}

export function catalogueOf({ files, root, cargoHome, rust }: Types): Catalogue {
  const paths = Object.keys(files);
  if (paths.length && paths.every((path) => /^\s*\{/.test(files[path]))) {
    const texts = new Map(paths.map((path) => [stemOf(path), files[path]]));
    return { names: [...texts.keys()], get: (name) => schemaFromJson(texts.get(name) ?? "") };
  }
  const read: Disk["read"] = (path) => {
    // A browser does not tell a file's folder, so a module is found by its name alone.
    const name = root || !path.endsWith(".rs") ? joined("", path) : path.replace(/.*\/(?!mod\.rs)/, "");
    return Object.hasOwn(files, name) ? files[name] : undefined;
  };
  const foldersIn = (folder: string): string[] => {
    const inside = paths.filter((path) => path.startsWith(folder) && path.includes("/", folder.length));
    return [...new Set(inside.map((path) => path.slice(0, path.indexOf("/", folder.length) + 1)))];
  };
  const { file, text } = root ? { file: root, text: files[root] } : rootAmong(files);
  return new RustCatalogue(new Project(text, file, read, { ...diskOver(read), foldersIn, cargoHome }), rust);
}

/** New files join the others if they belong with them, and replace them if not. */
export function withFiles(before: Types, added: Files): Types {
  const belongs = (name: string): boolean =>
    Object.hasOwn(before.files, name) ||
    name.startsWith("Cargo.") ||
    isDeclared(name, before.files) ||
    Object.keys(before.files).some((other) => isDeclared(other, added));
  const { files, rust, type } = !before.root && Object.keys(added).some(belongs) ? before : NO_TYPES;
  return { files: { ...files, ...added }, root: undefined, rust, type: type || before.type };
}

/** A file that no `mod` names becomes a module of the root. Without a root, one is made up. */
function rootAmong(files: Files): { file: string | undefined; text: string } {
  const paths = Object.keys(files);
  if (paths.length < 2) return { file: undefined, text: files[paths[0]] ?? "" };
  const loose = paths.filter((path) => path.endsWith(".rs") && !isDeclared(path, files));
  const file = loose.find((path) => /^(lib|main|mod)\.rs$/.test(path)) ?? (loose.length === 1 ? loose[0] : "lib.rs");
  const modules = loose
    .filter((path) => path !== file)
    .map((path) => [JSON.stringify(path), `r#${stemOf(path).replace(/\W|^(?=\d)/g, "_")}`])
    .map(([path, name]) => `#[path = ${path}] pub mod ${name}; pub use self::${name}::*;`);
  return { file, text: [files[file] ?? "", ...modules].join("\n") };
}

function isDeclared(path: string, files: Files): boolean {
  const declared = Object.values(files).flatMap((text) => [...text.matchAll(/^[^/\n]*\bmod\s+(?:r#)?(\w+)\s*;/gm)]);
  return declared.some(([, name]) => `${name}.rs` === path);
}

function stemOf(path: string): string {
  return path.replace(/.*\//, "").replace(/\..*/, "");
}

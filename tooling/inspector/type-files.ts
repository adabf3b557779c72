// From the files that the user gave, to their types.

import { schemaFromJson } from "../../bindings/schema/from-json.js";
import { type Catalogue, NoSuchType } from "../catalogue.js";
import { type Disk, diskOver, joinPath } from "../rust/cargo/disk.js";
import { RustCatalogue } from "../rust/catalogue.js";
import { cfgOf } from "../rust/cfg.js";
import { Project } from "../rust/project.js";
import { NO_TYPES, pairsIn, type Types } from "./settings.js";

type Files = Types["files"];

export function isTypeFile(name: string): boolean {
  return /\.(rs|json)$|^Cargo\.(toml|lock)$/i.test(name);
}

export function catalogueOf({ files, root, cargoHome, features, cfg, assume }: Types): Catalogue {
  const paths = Object.keys(files);
  if (paths.length && paths.every((path) => /^\s*\{/.test(files[path]))) return jsonCatalogue(files);
  const read: Disk["read"] = root ? (path) => textAt(files, joinPath("", path)) : byNameAlone(files);
  const foldersIn = (folder: string): string[] => {
    const inside = paths.filter((path) => path.startsWith(folder) && path.includes("/", folder.length));
    return [...new Set(inside.map((path) => path.slice(0, path.indexOf("/", folder.length) + 1)))];
  };
  const { file, text } = root ? { file: root, text: files[root] } : rootAmong(files);
  const project = new Project(text, file, read, { ...diskOver(read), foldersIn, cargoHome: cargoHome || undefined });
  return new RustCatalogue(project, { features, cfg: cfgOf(pairsIn(cfg)), types: Object.fromEntries(pairsIn(assume)) });
}

/** New files join the others if they are new versions of those, or if a `mod` links the two. Otherwise they replace them. */
export function withFiles(before: Types, added: Files): Types {
  const [known, names] = [Object.keys(before.files), Object.keys(added)];
  const placesOf = (name: string): string[] => known.filter((path) => `/${path}`.endsWith(`/${name}`));
  const isUpdate = names.every((name) => placesOf(name).length === 1 || (!before.root && name.startsWith("Cargo.")));
  const isLinked =
    names.some((name) => isDeclared(name, before.files)) || known.some((path) => isDeclared(path, added));
  if (!isUpdate && (before.root || !isLinked)) return { ...NO_TYPES, files: added, type: before.type };
  const placed = names.map((name) => [placesOf(name)[0] ?? name, added[name]]);
  return { ...before, files: { ...before.files, ...Object.fromEntries(placed) } };
}

function jsonCatalogue(files: Files): Catalogue {
  const texts = new Map(Object.entries(files).map(([path, text]) => [path.replace(/\.\w+$/, ""), text]));
  const names = [...texts.keys()];
  return {
    names,
    get(name) {
      if (!texts.has(name)) throw new NoSuchType(`there is no file for ${name}`, names);
      return schemaFromJson(texts.get(name) as string);
    },
  };
}

function textAt(files: Files, path: string): string | undefined {
  return Object.hasOwn(files, path) ? files[path] : undefined;
}

/** A browser does not tell a file's folder. So a module is found by its name, for as long as only one wants that. */
function byNameAlone(files: Files): Disk["read"] {
  const wanted = new Map<string, string>();
  return (path) => {
    const name = path.endsWith(".rs") ? path.replace(/.*\//, "") : path;
    const [text, other] = [textAt(files, name), wanted.get(name) ?? path];
    if (text !== undefined && other !== path && !/^(lib|main)\.rs$/.test(name))
      throw new Error(`${name} could be ${other} or ${path}; give the crate's folder`);
    wanted.set(name, path);
    return text;
  };
}

/** A file that no `mod` names becomes a module of the root. Without a root, one is made up. */
function rootAmong(files: Files): { file: string | undefined; text: string } {
  const paths = Object.keys(files);
  if (paths.length < 2) return { file: undefined, text: files[paths[0]] ?? "" };
  const hasRoot = paths.some((path) => /^(lib|main)\.rs$/.test(path));
  const loose = paths.filter(
    (path) => path.endsWith(".rs") && !isDeclared(path, files) && !(hasRoot && path === "mod.rs"),
  );
  const file = loose.find((path) => /^(lib|main|mod)\.rs$/.test(path)) ?? (loose.length === 1 ? loose[0] : "lib.rs");
  const modules = loose
    .filter((path) => path !== file)
    .map((path) => [JSON.stringify(path), `r#${path.slice(0, -3).replace(/\W|^(?=\d)/g, "_")}`])
    .map(([path, name]) => `#[path = ${path}] pub mod ${name}; pub use self::${name}::*;`);
  return { file, text: [files[file] ?? "", ...modules].join("\n") };
}

function isDeclared(path: string, files: Files): boolean {
  const declared = Object.values(files).flatMap((text) => [...text.matchAll(/^[^/\n]*\bmod\s+(?:r#)?(\w+)\s*;/gm)]);
  return declared.some(([, name]) => `${name}.rs` === path);
}

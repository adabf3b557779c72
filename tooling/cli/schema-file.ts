// What `--schema` and `--type` name.

import { statSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { schemaFromJson } from "../../bindings/schema/from-json.js";
import { isSchema } from "../../bindings/schema/node.js";
import type { Schema } from "../../bindings/schema/types.js";
import { type Catalogue, NoSuchType, showWarning, type Warning } from "../catalogue.js";
import type { Disk } from "../rust/cargo/disk.js";
import { RustCatalogue, type Settings } from "../rust/catalogue.js";
import { cfgOf } from "../rust/cfg.js";
import { Project } from "../rust/project.js";
import { crateRoot, disk } from "./disk.js";
import { fileError, readText } from "./files.js";
import { warn } from "./terminal.js";

export interface SchemaFlags {
  schema: string;
  type?: string[];
  features?: string[];
  defaultFeatures: boolean;
  cfg?: [string, string][];
  assume?: [string, string][];
}

/** `files` is how the rest of a Rust crate is read. */
export async function openSchemas(flags: SchemaFlags, files: Disk = disk): Promise<Catalogue> {
  const path = basename(flags.schema) === "Cargo.toml" ? dirname(flags.schema) : flags.schema;
  const fromRust = (file: string, text = readText(file)): Catalogue =>
    new RustCatalogue(new Project(text, file, files.read, files), rustSettingsOf(flags));
  if (isFolder(path)) return fromRust(crateRoot(path));
  if (isModule(path)) return fromModule(path);
  const text = readText(path);
  if (!/\.json$/i.test(path) && !/^\s*\{/.test(text)) return fromRust(path, text);
  try {
    const schema = schemaFromJson(text);
    // The file holds one type and no name, so any `--type` means that one.
    return { names: [stemOf(path)], get: () => schema, isNameless: true };
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`);
  }
}

/** The name of the one type that a command works on. */
export function chosenType({ names }: Catalogue, { type = [] }: SchemaFlags): string {
  if (type.length > 1) throw new NoSuchType("this command takes only one --type", type);
  if (!type.length && names.length !== 1) throw new NoSuchType("--type is needed", names);
  return type[0] ?? names[0];
}

export async function openSchema(flags: SchemaFlags): Promise<Schema> {
  const catalogue = await openSchemas(flags);
  try {
    return catalogue.get(chosenType(catalogue, flags));
  } finally {
    printWarnings(catalogue);
  }
}

/** Call this after the types have been read, since reading is what finds the warnings. */
export function printWarnings(catalogue: Catalogue): Warning[] {
  const warnings = catalogue.warnings?.() ?? [];
  for (const warning of warnings) warn(showWarning(warning));
  return warnings;
}

export function isModule(path: string): boolean {
  return /\.[cm]?[jt]s$/i.test(path) && !isFolder(path);
}

/** Runs the module. */
export function exportsOf(path: string): Promise<Record<string, unknown>> {
  return import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw new Error(`cannot load ${path}: ${String(error).split("\n")[0]}`);
  });
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw fileError("read", path, error);
  }
}

function stemOf(path: string): string {
  return basename(path, extname(path)).replace(/\..*/, "");
}

export function rustSettingsOf(flags: Omit<SchemaFlags, "schema">): Settings {
  const { features = [], defaultFeatures, cfg = [], assume = [] } = flags;
  return {
    features: [...features.filter(Boolean), ...(defaultFeatures ? ["default"] : [])],
    cfg: cfgOf(cfg),
    types: Object.fromEntries(assume),
  };
}

async function fromModule(path: string): Promise<Catalogue> {
  const { default: main, ...named } = await exportsOf(path);
  const exported = Object.entries({ ...(isSchema(main) ? {} : (main as object)), ...named });
  const schemas = new Map(
    exported.filter((entry): entry is [string, Schema] => isSchema(entry[1]) && entry[0] !== "module.exports"),
  );
  if (isSchema(main) && ![...schemas.values()].includes(main)) schemas.set("default", main);
  const names = [...schemas.keys()];
  return {
    names,
    get(name) {
      const schema = schemas.get(name);
      if (!schema) throw new NoSuchType(`${path} exports no schema named ${name}`, names);
      return schema;
    },
  };
}

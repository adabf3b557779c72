// The types that `--schema` names, as files that the inspector's page can read for itself.

import { dirname, relative, resolve } from "node:path";
import { parse, stringify } from "smol-toml";
import { nodeOf, schemaOf } from "../../bindings/schema/node.js";
import { schemaToJson } from "../../bindings/schema/to-json.js";
import { type Catalogue, succeeds } from "../catalogue.js";
import { linesOf, NO_TYPES, type Types } from "../inspector/settings.js";
import { plain } from "../plain.js";
import type { Disk } from "../rust/cargo/disk.js";
import { RustCatalogue } from "../rust/catalogue.js";
import { disk } from "./disk.js";
import { readText } from "./files.js";
import { chosenType, openSchemas, rustSettingsOf, type SchemaFlags } from "./schema-file.js";

export async function typesForPage(flags: SchemaFlags): Promise<Types> {
  const texts = new Map<string, string>();
  const recording: Disk = {
    ...disk,
    read(path) {
      const text = disk.read(path);
      if (text !== undefined) texts.set(resolve(path), /config(\.toml)?$/.test(path) ? vendorFoldersIn(text) : text);
      return text;
    },
  };
  const catalogue = await openSchemas(flags, recording);
  const type = flags.type ? chosenType(catalogue, flags) : "";
  if (type) catalogue.get(type);
  const rust = rustSettingsOf(flags);
  const given = { ...NO_TYPES, features: [...rust.features], cfg: linesOf(flags.cfg), assume: linesOf(flags.assume) };
  if (!(catalogue instanceof RustCatalogue))
    return { ...given, files: asJsonFiles(catalogue), type: catalogue.names.includes(type) ? type : "" };

  // The page can switch on any feature, so it needs the files that each would bring in.
  catalogue.readAll();
  const features = [...rust.features, ...catalogue.features().keys()];
  succeeds(() => new RustCatalogue(catalogue.project, { ...rust, features }).readAll());
  const root = resolve(catalogue.project.file as string);
  texts.set(root, readText(root));

  let base = dirname(root);
  const isOutside = (path: string): boolean => relative(base, path).startsWith("..");
  while ([...texts.keys()].some(isOutside)) base = dirname(base);
  const nameOf = (path: string): string => relative(base, path).replaceAll("\\", "/");
  const files = Object.fromEntries([...texts].map(([path, text]) => [nameOf(path), text]));
  const cargoHome = isOutside(disk.cargoHome as string) ? "" : `${nameOf(disk.cargoHome as string)}/`;
  return { ...given, files, root: texts.size > 1 ? nameOf(root) : "", cargoHome, type };
}

function asJsonFiles({ names, get }: Catalogue): Types["files"] {
  const textOf = (name: string): string =>
    JSON.stringify(schemaToJson(schemaOf(plain(nodeOf(get(name), name)))), undefined, 2);
  return Object.fromEntries(names.map((name) => [`${name}.json`, textOf(name)]));
}

/** The rest of cargo's configuration may hold a token. */
function vendorFoldersIn(configuration: string): string {
  const sources = Object.values((parse(configuration).source ?? {}) as Record<string, { directory?: string }>);
  const folders = sources.flatMap(({ directory }) => (directory ? [{ directory }] : []));
  return stringify({ source: { ...folders } });
}

import { checkArgument, checkKeys } from "../../bindings/options.js";
import { isSchema } from "../../bindings/schema/node.js";
import type { Schema } from "../../bindings/schema/types.js";
import { printable } from "../../bindings/wording.js";
import { type Catalogue, NoSuchType } from "../catalogue.js";
import { type Item, readCrate } from "./crate.js";
import { NeedsFeatures, pathOf, Reader } from "./reader.js";
import { Syntax } from "./syntax.js";
import { declaredIn } from "./tables.js";
import { parametersOf } from "./types.js";

export interface RustOptions {
  /** The source's path. Errors name it, and `mod` declarations count from it. */
  file?: string | undefined;
  /** Gives the text at a path, or `undefined` if there is no such file. Without it, `mod name;` is not followed. */
  readFile?: ((path: string) => string | undefined) | undefined;
  /** The Cargo features that are on. */
  features?: readonly string[] | undefined;
  /** Other `cfg` settings, as in `{ target_os: "none", debug_assertions: false }`. */
  cfg?: Readonly<Record<string, string | boolean>> | undefined;
  /** A schema or a Rust type for each type or `with` module that cannot be read, by its name or path. */
  types?: Readonly<Record<string, Schema | string>> | undefined;
}

export interface RustSchemas {
  /** The source's serde types, except those that need generic arguments. One has its module's path if it shares a name. */
  readonly names: readonly string[];
  /** The schema of a type, such as `Reading`, `net::Packet<8>` or `Vec<Reading>`. Throws `BadSchema`. */
  get(type: string): Schema;
}

/** The place of a type that the caller wrote. */
const ASKED = "the type asked for";

/** Reads the types of Rust source, as serde's derives would write them. */
export function schemasFromRust(source: string, options: RustOptions = {}): RustSchemas {
  return schemasOf(readingOf(source, options));
}

/** Calls `use` with a reader, and again with more features on if what it reads turns out to need them. */
type Reading = <T>(use: (reader: Reader) => T) => T;

function readingOf(source: string, options: RustOptions): Reading {
  checkArgument(typeof source === "string", "the source", "a string", source);
  checkKeys(options, "options", ["file", "readFile", "features", "cfg", "types"]);
  const { file, readFile, features = [], cfg = {}, types = {} } = options;
  checkArgument(Array.isArray(features), "features", "an array", features);
  for (const [name, type] of Object.entries(types)) {
    checkArgument(
      typeof type === "string" || isSchema(type),
      `types.${printable(name)}`,
      "a schema or a Rust type",
      type,
    );
  }
  const readers = new Map<string, Reader>();

  function attempt<T>(use: (reader: Reader) => T, on: readonly string[]): T {
    const reader =
      readers.get(on.join()) ?? new Reader(readCrate(source, file, { features: on, cfg }, readFile), types);
    readers.set(on.join(), reader);
    try {
      return use(reader);
    } catch (error) {
      if (error instanceof NeedsFeatures) return attempt(use, [...on, ...error.features]);
      throw error;
    }
  }

  return (use) => attempt(use, features);
}

function schemasOf(reading: Reading): RustSchemas {
  const { crate, impls } = reading((reader) => reader);
  const homes = (name: string): Item[] =>
    crate.modules.flatMap((module) => {
      const entity = module.names.get(name)?.find(({ entity, enabled }) => enabled && entity.kind === "item")?.entity;
      return entity?.kind === "item" ? [entity] : [];
    });
  const spell = (item: Item): string => (homes(item.name).length > 1 ? pathOf(item).slice(1).join("::") : item.name);
  const isConcrete = (item: Item): boolean => parametersOf(item).every((parameter) => parameter.child("="));
  const messages = impls.types.filter((item) => impls.isMessage(item));
  const names = Object.freeze([...new Set(messages.filter(isConcrete).map(spell))]);

  /** A lone name stands for the one type that has it, in whatever module. */
  function qualify(name: string): string {
    const found = crate.root.names.has(name) ? [] : homes(name);
    const choices = found.length > 1 ? found.filter((item) => impls.isMessage(item)) : found;
    if (found.length > 1 && choices.length !== 1)
      throw new NoSuchType(`several types are named ${name}`, found.map(spell));
    return choices.length
      ? [
          "crate",
          ...pathOf(choices[0])
            .slice(1)
            .map((part) => `r#${part}`),
        ].join("::")
      : name;
  }

  /** Where it is the request that is wrong and not the source, the error lists what may be asked for. */
  function explained(read: () => Schema): Schema {
    try {
      return read();
    } catch (error) {
      const reason = error instanceof Error ? error.message.split(`${ASKED}: `)[1] : undefined;
      if (reason === undefined) throw error;
      const cause = reason.includes("is not known") && !crate.errors.length ? reason.split(";")[0] : reason;
      throw new NoSuchType(cause, names);
    }
  }

  function get(type: string): Schema {
    checkArgument(typeof type === "string", "the type", "a string", type);
    const qualified = type.replace(/(?<![\w:#'])[A-Za-z_]\w*(?![\w:#])/g, qualify);
    return explained(() => reading((reader) => reader.read(Syntax.ofType(qualified, ASKED), reader.crate.root)));
  }

  return { names, get };
}

/** The source's types, and its postcard-rpc tables. */
export function catalogueFromRust(source: string, options: RustOptions): Catalogue {
  const reading = readingOf(source, options);
  const read = (type: Syntax, path: string[]): Schema =>
    reading((reader) =>
      reader.read(type, reader.crate.modules.find((module) => module.path.join() === path.join()) ?? reader.crate.root),
    );
  return { ...schemasOf(reading), declared: () => reading((reader) => declaredIn(reader, read)) };
}

// Which of the types in `built-in.ts` and `other-crates.ts` a name from outside the source means.

import { BUILT_IN, type BuiltIn, primitive } from "./built-in.js";
import { isOlder, showVersion } from "./cargo/versions.js";
import type { Module } from "./crate.js";
import type { External } from "./meaning.js";
import { type Layout, OTHER_CRATES } from "./other-crates.js";

export type Known = { crate: string; name: string } & (
  | { builtIn: BuiltIn }
  /** `parameters` are as they are written, such as `[T; N]`. */
  | { parameters: string[]; layout: Exclude<Layout, (...groups: string[]) => string> }
  | { tooOld: string }
);

/** What a lone name may come from. */
export interface Context {
  globs: External[];
  /** Nothing unseen, in another file or a macro, can have defined it. */
  isExcerpt: boolean;
}

const PRELUDE = ["String", "str", "Box", "Vec", "Option", "Result"];

/** An excerpt may simply lack its imports of these. */
const FAMILIAR = ["std", "heapless", "uuid", "chrono"];

/** Globs of these bring in no type that a message would use, beyond those that are known. */
const HARMLESS = [...FAMILIAR, "serde", "serde_bytes", "postcard", "postcard_schema", "defmt", "log"];

/** The package that a path leads into. With no manifest to ask, `heapless_v0_8` is taken for `heapless`. */
export function crateOf({ path, link }: Pick<External, "path" | "link">): string {
  const [written, ...rest] = path;
  const stem = written.replace(/[_v\d]+$/, "");
  const first = link?.dependency?.name.replaceAll("-", "_") ?? (HARMLESS.includes(stem) ? stem : written);
  if (["std", "core", "alloc"].includes(first)) return "std";
  if (first === "postcard_rpc" && ["", "standard_icd"].includes(rest.join())) return "postcard_schema";
  // Many crates re-export heapless.
  return first !== "crate" && rest.some((name) => /^heapless[_v\d]*$/.test(name)) ? "heapless" : first;
}

/** `count` is the number of the type's arguments. */
export function knownType(type: External, count: number, around: (module: Module) => Context): Known | undefined {
  const { path, miss, link } = type;
  const name = path[path.length - 1];
  if (miss?.call || link?.isOwn) return undefined;
  if (!miss) return path.length > 1 ? inModule({ ...type, path: path.slice(0, -1) }, name, count) : undefined;
  if (path.length === 1 && primitive(name)) return inCrate("std", name, count);

  const { globs, isExcerpt } = around(miss.module);
  const crates = globs.map(crateOf);
  const isUnclear = crates.some((crate) => !HARMLESS.includes(crate));
  const [first] = miss.rest;
  if (miss.rest.length > 1) {
    // Its first name is a crate's, unless a glob brought a module of that name, as `use std::*` brings `time`.
    if (first !== path[0] || ["crate", "super"].includes(first)) return undefined;
    const module = { path: path.slice(0, -1) };
    if (globs.some((glob) => glob.path.length === 1 && crateOf(glob) === "std") && first === "time")
      return inCrate("std", name, count);
    return isUnclear && first === "time" ? undefined : inModule({ ...type, ...module }, name, count);
  }

  const globbed = globs
    .map((glob) => (brings(glob, name) ? inModule(glob, name, count) : undefined))
    .find((known) => known);
  if (globbed || path.length > 1) return globbed;
  const isHeapless = (name === "String" && count > 0) || (name === "Vec" && count > 1);
  if (PRELUDE.includes(name) && !isHeapless) return inCrate("std", name, count);
  if (isUnclear || !isExcerpt) return undefined;
  return (isHeapless ? ["heapless"] : FAMILIAR).map((crate) => inCrate(crate, name, count)).find((known) => known);
}

/** Whether a glob would bring a name that its crate has. */
function brings(glob: External, name: string): boolean {
  if (crateOf(glob) !== "std") return name !== "Duration" || glob.path.length === 1;
  const homes = /^NonZero/.test(name) ? "num:" : /^Atomic/.test(name) ? "atomic:" : entryOf("std", name)?.[0];
  return (
    !PRELUDE.includes(name) &&
    !!homes
      ?.split(":")[0]
      .split(" ")
      .some((module) => glob.path.includes(module))
  );
}

function inModule(module: External, name: string, count: number): Known | undefined {
  const crate = crateOf(module);
  const known = inCrate(crate, name, count);
  const [since, version] = [OTHER_CRATES[crate]?.since, module.link?.dependency?.version];
  return known && since && version && isOlder(version, since) ? { crate, name, tooOld: showVersion(version) } : known;
}

function entryOf(crate: string, name: string): [string, BuiltIn] | undefined {
  const table = Object.hasOwn(BUILT_IN, crate) ? BUILT_IN[crate] : {};
  return Object.entries(table).find(([names]) => names.replace(/.*: /, "").split(" ").includes(name));
}

const found = new Map<string, Known | undefined>();

export function inCrate(crate: string, name: string, count: number): Known | undefined {
  if (!Object.hasOwn(BUILT_IN, crate) && !Object.hasOwn(OTHER_CRATES, crate)) return undefined;
  const key = `${crate} ${name} ${count}`;
  const known = found.get(key) ?? search(crate, name, count);
  if (known) found.set(key, known);
  return known;
}

function search(crate: string, name: string, count: number): Known | undefined {
  const number =
    crate === "std" && primitive(name.replace(/^(?:NonZero|Atomic)(\w+)/, (_, kind) => kind.toLowerCase()));
  const builtIn = number ? () => number : entryOf(crate, name)?.[1];
  if (builtIn) return { crate, name, builtIn };
  const matches = Object.entries(OTHER_CRATES[crate]?.types ?? {}).flatMap(([pattern, written]) => {
    const [, names, list] = /^([^<]*)(?:<(.*)>)?$/.exec(pattern) ?? [];
    const groups = new RegExp(`^(?:${names})$`).exec(name);
    if (!groups) return [];
    const filled = (text: string): string => text.replace(/\$(\d)/g, (_, index) => groups[index]);
    const layout =
      typeof written === "function"
        ? written(...groups.slice(1))
        : typeof written === "string"
          ? filled(written)
          : written;
    return [{ crate, name, parameters: list?.split(", ") ?? [], layout }];
  });
  return matches.find(({ parameters }) => parameters.length === count) ?? matches[0];
}

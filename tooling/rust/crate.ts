// A crate as the reader sees it: its modules, and what each declares.

import type { Annotated } from "./attributes.js";
import type { Dependency } from "./cargo/packages.js";
import { ALWAYS, type Condition, type Verdict } from "./cfg.js";
import type { Token } from "./macros/tokens.js";
import type { Refusal } from "./refusal.js";
import type { Syntax } from "./syntax.js";

export interface Crate {
  /** `crate` for the one that is read, and the library's name for a dependency. */
  name: string;
  /** The name of its package, if it is a dependency. */
  packageName?: string;
  /** Whether it is the user's own, and not one that cargo downloaded. */
  isOwn: boolean;
  root: Module;
  /** Parents before their children. */
  modules: Module[];
  /** The modules that a feature would switch on. They may still say that a type has a hand-written impl. */
  dormant: Module[];
  /** The identifier that stands for `$crate` in what its macros write. */
  marker: string;
  /** Whether it is one file, which may then be an excerpt. */
  isAlone: boolean;
  /** The first syntax error of each file that has one. */
  errors: Syntax[];
  /** The text of each file. */
  texts: string[];
  /** The crate that code here means by a name, or by the marker of another's macro. */
  link(name: string): Link | undefined;
}

/** The way to another crate. */
export interface Link {
  dependency?: Dependency;
  /** Whether its source is the user's own. Any other is opened only for a type that is not known without it. */
  isOwn: boolean;
  /** Reads it, if its source is on disk. */
  open(): Crate | undefined;
}

/** Rust keeps the names of these apart. Modules and constants count as types here. */
export type Namespace = "types" | "functions" | "macros";

export interface Module extends Condition, Record<Namespace, Map<string, Declaration[]>> {
  kind: "module";
  crate: Crate;
  /** From the crate's root. */
  path: string[];
  parent: Module | undefined;
  /** What `Disk.identify` calls its file, if it has one of its own. */
  file?: string;
  globs: Declaration<Import>[];
  /** Its `impl` blocks, even those that are switched off. */
  impls: Impl[];
  /** Its macro calls, likewise. */
  calls: Call[];
  /** The names that a call which was not expanded may define. */
  hidden: Map<string, Call>;
  /** The file that it should have come from, if that was not there. */
  missing?: string;
  /** Why it cannot be told which file it is in. */
  doubt?: Refusal;
}

export interface Item extends Annotated {
  kind: "item";
  name: string;
  module: Module;
  /** Broken syntax just before it, which may have swallowed its attributes. */
  damage: Syntax | undefined;
  /** Those of a `macro_rules!`. */
  rules?: Token[];
}

export interface Impl extends Item {
  /** The function or constant that it is written in, if it is not at the top of its module. */
  container?: Syntax;
}

export interface Call extends Item {
  path: string[];
  tokens: Token[];
  isExpanded: boolean;
}

export interface Import {
  kind: "import";
  path: string[];
}

/** Several of one name can stand under different `cfg` conditions. Imports are kept with the types. */
export interface Declaration<Entity = Module | Item | Import> {
  entity: Entity;
  /** The module inside which it is visible. `undefined` if it is `pub`. */
  privacy: Module | undefined;
  enabled: Verdict;
  at: Syntax;
}

export type Identity = Pick<Crate, "name" | "packageName" | "isOwn" | "marker" | "link">;

export function emptyCrate(identity: Identity): Crate {
  const crate = { ...identity, dormant: [], isAlone: true, errors: [], texts: [] } as Omit<
    Crate,
    "root" | "modules"
  > as Crate;
  crate.root = emptyModule(crate, undefined, [], ALWAYS);
  crate.modules = [crate.root];
  return crate;
}

export function emptyModule(crate: Crate, parent: Module | undefined, path: string[], condition: Condition): Module {
  const names = { types: new Map(), functions: new Map(), macros: new Map(), hidden: new Map() };
  return { kind: "module", crate, path, parent, ...names, globs: [], impls: [], calls: [], ...condition };
}

export function isWithin(module: Module | undefined, outer: Module): boolean {
  return !!module && (module === outer || isWithin(module.parent, outer));
}

export function pathOf({ module, name }: Item): string[] {
  return [module.crate.name, ...module.path, name];
}

/** The structs, enums, aliases and constants that are switched on, in the order of the source. */
export function itemsIn({ types }: Module): Item[] {
  return [...types.values()].flat().flatMap(({ entity, enabled }) => (enabled && entity.kind === "item" ? entity : []));
}

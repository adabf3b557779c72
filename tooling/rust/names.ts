// What a path means, by Rust's rules for modules, `use` and globs. Privacy is not checked.

import type { Declaration, Item, Module } from "./crate.js";
import { Refusal, type Syntax } from "./syntax.js";

/** Something that the source does not define. */
export interface External {
  kind: "external";
  path: string[];
}

/** `rest` is what the path goes on to name inside a type, such as an associated constant. */
export type Meaning = Module | External | { kind: "item"; item: Item; rest: string[] };

export class Names {
  /** The declarations and globs being followed, since imports can go round in a circle. */
  readonly #following = new Set<object>();

  constructor(private readonly root: Module) {}

  /** A single name that nothing declares comes back as an `External` of that one name. */
  resolve(path: string[], from: Module, at: Syntax): Meaning {
    const [first, ...rest] = path;
    let meaning: Meaning | undefined;
    if (first === "crate") meaning = this.root;
    else if (first === "self") meaning = from;
    else if (first === "super") meaning = from.parent;
    else if (first === "") return { kind: "external", path: rest };
    else meaning = this.#lookUp(first, from) ?? (rest.length ? this.#renamedCrate(first) : undefined);
    if (!meaning) return { kind: "external", path };

    for (const [index, name] of rest.entries()) {
      if (meaning.kind === "external") return { kind: "external", path: [...meaning.path, ...rest.slice(index)] };
      if (meaning.kind === "item") return { ...meaning, rest: rest.slice(index) };
      const module: Module = meaning;
      meaning = name === "super" ? module.parent : this.#lookUp(name, module);
      if (meaning) continue;
      if (module.missing) {
        throw new Refusal(
          at,
          `\`${path.join("::")}\` is in ${module.missing}, which was not found`,
          "give the crate's folder",
        );
      }
      return { kind: "external", path: ["crate", ...module.path, ...rest.slice(index)] };
    }
    return meaning;
  }

  /** The paths of the globs in scope whose names are not known. A missing module is one too. */
  foreignGlobs(module: Module, at: Syntax): string[][] {
    return module.globs.flatMap(
      (glob) =>
        this.#follow(glob, () => {
          const meaning = this.resolve(glob, module, at);
          if (meaning.kind === "module") return meaning.missing ? [glob] : this.foreignGlobs(meaning, at);
          return meaning.kind === "external" ? [meaning.path] : [];
        }) ?? [],
    );
  }

  #lookUp(name: string, module: Module, visited = new Set<Module>()): Meaning | undefined {
    visited.add(module);
    const declared = this.#declared(name, module);
    if (declared) return declared;
    for (const glob of module.globs) {
      const source = this.#follow(glob, () => this.#moduleAt(glob, module));
      const meaning = source && !visited.has(source) ? this.#lookUp(name, source, visited) : undefined;
      if (meaning) return meaning;
    }
    return undefined;
  }

  /** A glob's own path is not looked for through other globs, which would take exponential time. */
  #moduleAt(path: string[], from: Module): Module | undefined {
    let module: Module | undefined = from;
    for (const name of path) {
      const fixed: Module | undefined =
        name === "crate" ? this.root : name === "self" ? module : name === "super" ? module.parent : undefined;
      const meaning: Meaning | undefined = fixed ?? this.#declared(name, module);
      if (meaning?.kind !== "module") return undefined;
      module = meaning;
    }
    return module;
  }

  #declared(name: string, module: Module): Meaning | undefined {
    const all = module.names.get(name)?.filter(({ enabled }) => enabled) ?? [];
    // A function or a macro may be imported under the name of a type that is defined here.
    const defined = all.filter(({ entity, enabled }) => entity.kind !== "import" && enabled === true);
    const candidates = defined.length ? defined.slice(0, 1) : all;
    const meanings = candidates.flatMap((declaration) => this.#meaningOf(declaration, module) ?? []);
    const doubt = candidates.find(({ enabled }) => enabled !== true)?.enabled;
    // Where only one thing has the name, a source that compiles must have it switched on.
    if (doubt && meanings.some((meaning) => !isSame(meaning, meanings[0]))) throw doubt;
    return meanings.find(({ kind }) => kind !== "external") ?? meanings[0];
  }

  #meaningOf(declaration: Declaration, module: Module): Meaning | undefined {
    const { entity, at } = declaration;
    if (entity.kind === "import") return this.#follow(declaration, () => this.resolve(entity.path, module, at));
    return entity.kind === "item" ? { kind: "item", item: entity, rest: [] } : entity;
  }

  /** `extern crate a as b` at the root holds in every module. */
  #renamedCrate(name: string): External | undefined {
    const entity = this.root.names.get(name)?.find(({ at }) => at.kind === "ExternCrateDeclaration")?.entity;
    return entity?.kind === "import" ? { kind: "external", path: entity.path.slice(1) } : undefined;
  }

  #follow<T>(step: object, go: () => T): T | undefined {
    if (this.#following.has(step)) return undefined;
    this.#following.add(step);
    try {
      return go();
    } finally {
      this.#following.delete(step);
    }
  }
}

function isSame(one: Meaning, other: Meaning): boolean {
  const spell = ({ path }: External): string => path.join("::").replace(/^(core|alloc)::/, "std::");
  if (one.kind === "external" && other.kind === "external") return spell(one) === spell(other);
  return one.kind === "item" && other.kind === "item" ? one.item === other.item : one === other;
}

// What a path means, by Rust's rules for modules, `use` and globs.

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
    else meaning = this.#lookUp(first, from, from) ?? (rest.length ? this.#renamedCrate(first) : undefined);
    if (!meaning) return { kind: "external", path };

    for (const [index, name] of rest.entries()) {
      if (meaning.kind === "external") return { kind: "external", path: [...meaning.path, ...rest.slice(index)] };
      if (meaning.kind === "item") return { ...meaning, rest: rest.slice(index) };
      const module: Module = meaning;
      meaning = name === "super" ? module.parent : this.#lookUp(name, module, from);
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
  foreignGlobs(module: Module, viewer: Module = module): string[][] {
    return visible(module.globs, module, viewer).flatMap(
      (glob) =>
        this.#follow(glob, () => {
          const { path } = glob.entity;
          const meaning = this.resolve(path, module, glob.at);
          if (meaning.kind === "module") return meaning.missing ? [path] : this.foreignGlobs(meaning, viewer);
          return meaning.kind === "external" ? [meaning.path] : [];
        }) ?? [],
    );
  }

  /** What `name` means in `module`, as far as `viewer` may see. */
  #lookUp(name: string, module: Module, viewer: Module, visited = new Set<Module>()): Meaning | undefined {
    visited.add(module);
    // A direct path is taken at its word. Only a glob passes over what is private.
    const declared = this.#declared(name, module, visited.size > 1 ? viewer : module);
    if (declared) return declared;
    const globs = visible(module.globs, module, viewer);
    return choose(globs, (glob) => {
      const source = this.#follow(glob, () => this.#sourceOf(glob.entity.path, module));
      return source && !visited.has(source) ? this.#lookUp(name, source, viewer, visited) : undefined;
    });
  }

  /** A glob's path may start in what another glob brings. Following that further would take exponential time. */
  #sourceOf(path: string[], from: Module): Module | undefined {
    const starts = [from, ...from.globs.flatMap(({ entity }) => this.#moduleAt(entity.path, from) ?? [])];
    return starts.map((start) => this.#moduleAt(path, start)).find((module) => module);
  }

  #moduleAt(path: string[], from: Module): Module | undefined {
    let meaning: Meaning | undefined = from;
    for (const name of path) {
      if (meaning?.kind !== "module") return undefined;
      if (name === "crate") meaning = this.root;
      else if (name === "super") meaning = meaning.parent;
      else if (name !== "self") meaning = this.#declared(name, meaning, meaning);
    }
    return meaning?.kind === "module" ? meaning : undefined;
  }

  #declared(name: string, module: Module, viewer: Module): Meaning | undefined {
    const all = visible(module.names.get(name) ?? [], module, viewer).filter(({ enabled }) => enabled);
    // A function or a macro may be imported under the name of a type that is defined here.
    const defined = all.filter(({ entity, enabled }) => entity.kind !== "import" && enabled === true);
    const meaning = choose(defined.length ? defined : all, (declaration) => this.#meaningOf(declaration, module));
    if (meaning?.kind === "module" && meaning.doubt) throw meaning.doubt;
    return meaning;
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

function visible<T extends Declaration>(declarations: T[], home: Module, viewer: Module): T[] {
  const isWithin = home.path.every((name, index) => viewer.path[index] === name);
  return declarations.filter(({ isPublic }) => isPublic || isWithin);
}

/** Where only one thing has the name, a source that compiles must have it switched on. Otherwise its `cfg` must be known. */
function choose<T extends Declaration>(
  candidates: T[],
  meaningOf: (candidate: T) => Meaning | undefined,
): Meaning | undefined {
  const found = candidates.flatMap((candidate) => {
    const meaning = meaningOf(candidate);
    return meaning ? [{ meaning, enabled: candidate.enabled }] : [];
  });
  const doubt = found.find(({ enabled }) => enabled !== true)?.enabled;
  if (doubt && found.some(({ meaning }) => !isSame(meaning, found[0].meaning))) throw doubt;
  return (found.find(({ meaning }) => meaning.kind !== "external") ?? found[0])?.meaning;
}

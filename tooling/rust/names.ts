// What a path means, by Rust's rules for modules, `use` and globs.

import { both, type Verdict } from "./cfg.js";
import { type Crate, type Declaration, type Import, isWithin, type Module, type Namespace } from "./crate.js";
import { type Candidate, choose, type External, external, type Meaning } from "./meaning.js";
import { orRefusal, Refusal } from "./refusal.js";
import type { Syntax } from "./syntax.js";

/** The modules that globs bring into one, directly or not, each with the condition on the way to it. */
type Reach = Map<Module, Verdict>;

type Glob = Declaration<Import>;

/** How often a glob's path may start in what another glob brings. */
const MAX_GLOB_ROUNDS = 16;

/** Every answer is kept, so that the time stays linear however the globs are tangled. */
export class Names {
  readonly #linked = new Set<Crate>();
  /** The modules that declare each name, or may. */
  readonly #homes = new Map<string, Module[]>();
  /** Where each glob leads. */
  readonly #sources = new Map<Glob, Meaning | Refusal>();
  #reaches = new Map<Module, Reach>();
  /** By namespace and name. A second key that ends in `?` marks an answer that is unfinished or provisional. */
  #answers = new Map<Module, Map<string, Meaning | undefined>>();
  /**
   * Imports can form a cycle. A look-up that meets itself finds nothing, which counts as a cut. An answer that depends
   * on a cut is provisional: these functions forget such answers when the outermost look-up ends.
   */
  readonly #provisional: (() => void)[] = [];
  #depth = 0;
  #cuts = 0;

  resolve(path: string[], from: Module, at: Syntax, space: Namespace = "types"): Meaning {
    const [first, ...rest] = path;
    if (first === "")
      return this.#inside(this.#crateNamed(rest[0], from) ?? external([rest[0]]), rest.slice(1), at, space);
    const keyword = { crate: from.crate.root, self: from, super: from.parent }[first];
    if (keyword?.kind === "module") return this.#inside(keyword, rest, at, space);
    const local = this.#lookUp(first, from, rest.length ? "types" : space);
    const isSure = local && !(local.kind === "external" && local.miss);
    const start = isSure ? local : (this.#crateNamed(first, from) ?? local);
    return this.#inside(start ?? { ...external([first]), miss: { module: from, rest: [first] } }, rest, at, space);
  }

  /** The globs in scope whose names are not known from the user's own source. A missing module is one too. */
  foreignGlobs(module: Module): External[] {
    return [...this.#reachOf(module).keys()].flatMap((home) =>
      this.#globsOf(home, module).flatMap((glob) => {
        const source = this.#sources.get(glob);
        if (source instanceof Refusal) return external(glob.entity.path);
        if (source?.kind !== "module") return source?.kind === "external" ? source : [];
        // In a crate's real root, `use crate::*` would mean nothing. So this file is a part of a crate that is not here.
        return source.missing || (source === home && !home.parent) ? external(["crate", ...source.path]) : [];
      }),
    );
  }

  /** Follows a name into the source that cargo has downloaded, for as long as it leads to other crates. */
  inDownloads(start: External, at: Syntax, isKnown: (found: External) => boolean, space?: Namespace): Meaning {
    const seen = new Set<string>();
    const follow = (meaning: Meaning): Meaning | undefined => {
      if (meaning.kind !== "external" || isKnown(meaning)) return meaning;
      const { link, path, miss } = meaning;
      const key = `${miss?.module.crate.marker} ${miss?.module.path} ${path}`;
      if (seen.has(key) || miss?.call) return undefined;
      seen.add(key);
      const root = link?.open()?.root;
      if (root) return follow(this.#inside(root, path.slice(1), at, space));
      for (const glob of miss ? this.foreignGlobs(miss.module) : []) {
        const found = glob.link && follow(this.#inside(glob, miss?.rest ?? [], at, space));
        if (found) return found;
      }
      return undefined;
    };
    return follow(start) ?? start;
  }

  #inside(start: Meaning, path: string[], at: Syntax, space: Namespace = "types"): Meaning {
    let meaning = start;
    for (const [index, name] of path.entries()) {
      const rest = path.slice(index);
      if (meaning.kind === "item") return { ...meaning, rest: [...meaning.rest, ...rest] };
      if (meaning.kind === "external") {
        const { miss } = meaning;
        return {
          ...meaning,
          path: [...meaning.path, ...rest],
          miss: miss && { ...miss, rest: [...miss.rest, ...rest] },
        };
      }
      const module: Module = meaning;
      const found = name === "super" ? module.parent : this.#lookUp(name, module, rest.length > 1 ? "types" : space);
      const whole = [module.crate.name, ...module.path, ...rest];
      if (!found && module.missing) {
        const cause = `\`${whole.slice(1).join("::")}\` is in ${module.missing}, which was not found`;
        throw new Refusal(at, cause, "give the crate's folder");
      }
      if (!found) return { ...external(whole), miss: { module, rest } };
      meaning = found;
    }
    return meaning;
  }

  #crateNamed(name: string, from: Module): Meaning | undefined {
    const { crate } = from;
    // `extern crate a as b` at the root holds in every module.
    const renamed = crate.root.types.get(name)?.find(({ at }) => at.kind === "ExternCrateDeclaration")?.entity;
    const real = renamed?.kind === "import" ? renamed.path[1] : name;
    if (real === "self" || real === crate.marker) return crate.root;
    const link = crate.link(real);
    return (
      (link?.isOwn ? link.open()?.root : undefined) ?? (link || renamed ? { ...external([real]), link } : undefined)
    );
  }

  #lookUp(name: string, module: Module, space: Namespace): Meaning | undefined {
    this.#link(module.crate);
    const key = `${space} ${name}`;
    const answers = this.#answers.get(module) ?? new Map<string, Meaning | undefined>();
    this.#answers.set(module, answers);
    if (answers.has(`${key}?`)) this.#cuts++;
    if (answers.has(key)) return answers.get(key);

    const cuts = this.#cuts;
    let isFinal = false;
    answers.set(key, undefined).set(`${key}?`, undefined);
    this.#depth++;
    try {
      const meaning = this.#search(name, module, space);
      answers.set(key, meaning);
      isFinal = cuts === this.#cuts || this.#depth === 1 || (!!meaning && meaning.kind !== "external");
      return meaning;
    } finally {
      if (isFinal) answers.delete(`${key}?`);
      else this.#provisional.push(() => answers.delete(key) && answers.delete(`${key}?`));
      if (!--this.#depth) for (const forget of this.#provisional.splice(0)) forget();
    }
  }

  #search(name: string, module: Module, space: Namespace): Meaning | undefined {
    const own = this.#declared(name, module, module, space, true);
    const isSure = ({ meaning, enabled }: Candidate): boolean =>
      enabled === true && !(meaning.kind === "external" && meaning.miss && !meaning.miss.call);
    // What may be switched off competes with what a glob brings.
    const meaning = choose(own.some(isSure) ? own : [...own, ...this.#globbed(name, module, space)]);
    if (meaning?.kind === "module" && meaning.doubt) throw meaning.doubt;
    return meaning;
  }

  #globbed(name: string, module: Module, space: Namespace): Candidate[] {
    const hides = (home: Module): boolean =>
      home !== module &&
      ((space === "types" && home.hidden.has(name)) ||
        !!home[space].get(name)?.some(({ enabled }) => enabled === true));
    const whole = this.#reachOf(module);
    const homes = this.#homes.get(name)?.filter((home) => home !== module && whole.has(home)) ?? [];
    // A module that has the name itself does not pass on what its own globs call by it.
    const reach = homes.length > 1 ? this.#explore(module, hides) : whole;
    const found: Candidate[] = [];
    for (const home of homes.filter((each) => reach.has(each))) {
      found.push(...this.#declared(name, home, module, space, reach.get(home) as Verdict));
      // In source that compiles, all that are switched on agree.
      if (found.some(({ meaning, enabled }) => enabled === true && meaning.kind !== "external")) return found;
    }
    const isDoubtful = found.length && found.every(({ enabled }) => enabled !== true);
    const rivals = isDoubtful ? [...whole.keys()].flatMap((home) => home.globs) : [];
    return found.concat(
      rivals.flatMap((glob) => {
        const source = this.#sources.get(glob) as Meaning;
        const isRival = glob.enabled !== true && source.kind === "external";
        return isRival ? { meaning: this.#inside(source, [name], glob.at), enabled: glob.enabled } : [];
      }),
    );
  }

  #declared(name: string, home: Module, viewer: Module, space: Namespace, way: Verdict): Candidate[] {
    const imports =
      space === "types" ? [] : (home.types.get(name)?.filter(({ entity }) => entity.kind === "import") ?? []);
    const all = [...(home[space].get(name) ?? []), ...imports].filter(({ enabled }) => enabled);
    const call = space === "types" && !all.length ? home.hidden.get(name) : undefined;
    if (call) {
      const path = [home.crate.name, ...home.path, name];
      return [{ meaning: { ...external(path), miss: { module: home, rest: [name], call } }, enabled: way }];
    }
    // A function or a macro may be imported under the name of a type that is defined here.
    const defined = all.filter(({ entity, enabled }) => entity.kind !== "import" && enabled === true);
    return (defined.length ? defined : all)
      .filter((declaration) => isVisible(declaration, viewer))
      .map(({ entity, enabled, at }) => ({
        enabled: both(way, enabled),
        meaning:
          entity.kind === "import"
            ? this.resolve(entity.path, home, at, space)
            : entity.kind === "item"
              ? { kind: "item", item: entity, rest: [] }
              : entity,
      }));
  }

  #reachOf(module: Module): Reach {
    this.#link(module.crate);
    const reach = this.#reaches.get(module) ?? this.#explore(module, () => false);
    this.#reaches.set(module, reach);
    return reach;
  }

  #explore(start: Module, stops: (module: Module) => boolean): Reach {
    const reach: Reach = new Map([[start, true]]);
    for (const [module, way] of reach) {
      this.#link(module.crate);
      for (const glob of stops(module) ? [] : this.#globsOf(module, start)) {
        const source = this.#sources.get(glob) as Meaning | undefined;
        if (source?.kind !== "module" || reach.get(source) === true) continue;
        const enabled = both(way, glob.enabled);
        // Setting a key anew has the loop visit it again, now that a sure way to it is known.
        if (enabled === true) reach.delete(source);
        if (!reach.has(source)) reach.set(source, enabled);
      }
    }
    return reach;
  }

  #globsOf(home: Module, viewer: Module): Glob[] {
    return home.globs.filter((glob) => isVisible(glob, viewer));
  }

  /** Finds where a crate's globs lead. Each round may use what the rounds before it found. */
  #link(crate: Crate): void {
    if (this.#linked.has(crate)) return;
    this.#linked.add(crate);
    for (const home of crate.modules) {
      const { types, functions, macros, hidden } = home;
      for (const name of new Set([types, functions, macros, hidden].flatMap((names) => [...names.keys()]))) {
        this.#homes.get(name)?.push(home) ?? this.#homes.set(name, [home]);
      }
    }
    const [reaches, answers, depth] = [this.#reaches, this.#answers, this.#depth];
    let open = [...crate.modules, ...crate.dormant].flatMap((module) => module.globs.map((glob) => ({ module, glob })));
    for (let round = 0, before = Infinity; round < MAX_GLOB_ROUNDS && open.length < before; round++) {
      [this.#reaches, this.#answers, this.#depth, before] = [new Map(), new Map(), 0, open.length];
      const sources = open.map(({ module, glob }) => orRefusal(() => this.resolve(glob.entity.path, module, glob.at)));
      for (const [index, { glob }] of open.entries()) this.#sources.set(glob, sources[index]);
      open = open.filter((_, index) => "miss" in sources[index] && sources[index].miss);
    }
    [this.#reaches, this.#answers, this.#depth] = [reaches, answers, depth];
  }
}

function isVisible({ privacy }: Declaration, viewer: Module): boolean {
  return !privacy || isWithin(viewer, privacy);
}

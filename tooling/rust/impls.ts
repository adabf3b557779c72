// The `impl` blocks of each type, and the traits that it derives.

import { type Annotated, annotated, entriesOf, isSerdeName } from "./attributes.js";
import type { Call, Crate, Impl, Item, Module } from "./crate.js";
import { isHarmless } from "./macros/known-macros.js";
import { wordsIn } from "./macros/unexpanded.js";
import type { Meta } from "./meta.js";
import type { Names } from "./names.js";
import { unlessRefused } from "./refusal.js";
import type { Syntax } from "./syntax.js";

/** `inherent` is an `impl` of no trait. */
export type Trait = "Serialize" | "Deserialize" | "Schema" | "Default" | "inherent";

interface Index {
  impls: Map<Item, [Trait, Impl][]>;
  /** The calls in which each name appears. */
  calls: Map<string, Call[]>;
}

const MAX_ALIASES = 16;

export class Impls {
  readonly #indexes = new Map<Crate, Index>();
  readonly #derives = new Map<Item, Meta[]>();

  constructor(private readonly names: Names) {}

  /** A type's impls of a trait, including those that are switched off. */
  of(item: Item, trait: Trait): Impl[] {
    const all = this.#indexOf(item.module.crate).impls.get(item) ?? [];
    return all.flatMap(([found, impl]) => (found === trait ? impl : []));
  }

  /** The macro calls that name a type, and so may implement something for it. */
  callsNaming({ module, name }: Item): Call[] {
    return this.#indexOf(module.crate).calls.get(name) ?? [];
  }

  /** A type's own constant or function, if exactly one of that name may be switched on. */
  memberOf(item: Item, kind: "ConstItem" | "FunctionItem", name: string): { syntax: Syntax; impl: Impl } | undefined {
    const found = this.of(item, "inherent")
      .filter(isLive)
      .flatMap((impl) => membersNamed(impl, kind, name).map(({ syntax }) => ({ syntax, impl })));
    return found.length === 1 ? found[0] : undefined;
  }

  /** Serde's derives, under their real names, since one may be imported as another. */
  derivesOf(item: Item): Meta[] {
    const derives = this.#derives.get(item) ?? this.#findDerives(item);
    this.#derives.set(item, derives);
    return derives;
  }

  #findDerives(item: Item): Meta[] {
    return entriesOf(item, "derive").flatMap((meta) => {
      const imported = importedAs(meta.path, item.module);
      // A glob or a re-export may bring serde_repr's derive under serde's name.
      const isRelayed = isSerdeName(imported) && !/^serde/.test(imported[0]);
      const meaning = isRelayed && unlessRefused(() => this.names.resolve(meta.path, item.module, meta.at, "macros"));
      const path = meaning && meaning.kind === "external" ? meaning.path : imported;
      return isSerdeName(path) ? [{ ...meta, name: path[path.length - 1] }] : [];
    });
  }

  #indexOf(crate: Crate): Index {
    const known = this.#indexes.get(crate);
    if (known) return known;
    const index: Index = { impls: new Map(), calls: new Map() };
    const add = <Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): unknown =>
      map.get(key)?.push(value) ?? map.set(key, [value]);
    for (const { impls, calls } of [...crate.modules, ...crate.dormant]) {
      for (const impl of impls) {
        // A type whose name cannot be resolved is refused wherever it is used.
        const trait = unlessRefused(() => this.#traitOf(impl));
        const target = trait && unlessRefused(() => this.#targetOf(impl));
        if (target) add(index.impls, target, [trait, impl]);
      }
      for (const call of calls.filter(({ name }) => !isHarmless(name))) {
        for (const word of new Set(wordsIn(call.tokens))) add(index.calls, word, call);
      }
    }
    this.#indexes.set(crate, index);
    return index;
  }

  #traitOf({ syntax, module }: Impl): Trait | undefined {
    const { children } = syntax;
    const written = children[children.findIndex(({ kind }) => kind === "for") - 1];
    if (!written) return "inherent";
    const isWanted = (path: string[]): boolean => /^(Serialize|Deserialize|Schema|Default)$/.test(path.at(-1) ?? "");
    // Resolving every trait would open every dependency.
    if (!isWanted(importedAs(written.segments, module))) return undefined;
    const meaning = this.names.resolve(written.segments, module, written);
    if (meaning.kind !== "external" || !isWanted(meaning.path)) return undefined;
    const name = meaning.path.at(-1) as Trait;
    return name === "Schema" || name === "Default" || isSerdeName(meaning.path) ? name : undefined;
  }

  #targetOf({ syntax, module, container }: Impl): Item | undefined {
    let [type, from] = [selfTypeOf(syntax), module];
    const isLocal = (kind: string): boolean => /^(Struct|Enum)Item$/.test(kind);
    if (
      container &&
      [...container.find(isLocal)].some((local) => local.child("TypeIdentifier")?.text === type?.segments[0])
    )
      return undefined;
    for (let step = 0; type && step < MAX_ALIASES; step++) {
      const meaning = this.names.resolve(type.segments, from, type);
      if (meaning.kind !== "item") return undefined;
      if (meaning.item.syntax.kind !== "TypeItem") return meaning.item;
      [type, from] = [meaning.item.syntax.after("="), meaning.item.module];
    }
    return undefined;
  }
}

/** Whether it may be compiled. */
export function isLive({ enabled, module }: Item): boolean {
  return !!enabled && !!module.enabled;
}

/** The type that an `impl` is for. */
export function selfTypeOf(impl: Syntax): Syntax | undefined {
  return impl.after("for") ?? impl.parts.find(({ kind }) => kind !== "TypeParamList");
}

/** An impl's functions or constants of one name that may be switched on. */
export function membersNamed(impl: Impl, kind: string, name: string): Annotated[] {
  const list = impl.syntax.child("DeclarationList");
  const isNamed = (syntax: Syntax): boolean =>
    syntax.kind === kind && syntax.child("BoundIdentifier")?.identifier === name;
  if (!list?.text.includes(name)) return [];
  return annotated(list, impl.configuration, () => true).filter(({ syntax, enabled }) => enabled && isNamed(syntax));
}

/** The path of a macro or a trait, with its module's own import of the first name filled in. */
export function importedAs([first, ...rest]: string[], module: Module): string[] {
  const imported = module.types
    .get(first)
    ?.map(({ entity }) => entity)
    .find((entity) => entity.kind === "import");
  return [...(imported?.path.filter((name) => name) ?? [first]), ...rest];
}

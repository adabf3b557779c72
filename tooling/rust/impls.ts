// Where each type's `Serialize` and `Deserialize` come from.

import { entriesOf, isSerdeName, type Meta } from "./attributes.js";
import type { Crate, Item } from "./crate.js";
import type { Names } from "./names.js";
import { SUPPLY } from "./serde.js";
import { Refusal, type Syntax } from "./syntax.js";

/** The directions that are derived. `repr` is serde_repr's pair. */
export interface Derived {
  writes: boolean;
  reads: boolean;
  repr: boolean;
}

export class Impls {
  /** The structs and enums that are switched on, in the order of the source. */
  readonly types: Item[];
  readonly #describedByHand = new Map<Item, Syntax>();
  readonly #byHand = new Map<Item, Syntax>();
  /** An excerpt with no derive in it at all is taken to have them everywhere. */
  readonly #isExcerpt: boolean;

  constructor({ modules, dormant, isAlone }: Crate, names: Names) {
    const all = modules.flatMap((module) => [...module.names.values()].flat()).filter(({ enabled }) => enabled);
    this.types = all.flatMap(({ entity }) =>
      entity.kind === "item" && /Struct|Enum/.test(entity.syntax.kind) ? [entity] : [],
    );

    for (const { syntax, module, enabled } of [...modules, ...dormant].flatMap(({ others }) => others)) {
      for (const impl of syntax.find((kind) => kind === "ImplItem")) {
        const { children } = impl;
        const [trait, , type] = children.slice(children.findIndex(({ kind }) => kind === "for") - 1);
        if (!type || !impl.child("for")) continue;
        try {
          const named = names.resolve(trait.segments, module, trait);
          if (named.kind === "external" && named.path.at(-1) === "Schema") {
            const described = names.resolve(type.segments, module, type);
            if (described.kind === "item" && enabled && module.enabled) this.#describedByHand.set(described.item, impl);
          }
          const direction = named.kind === "external" && isSerdeName(named.path) ? (named.path.at(-1) ?? "") : "";
          const target = /^(Serialize|Deserialize)$/.test(direction)
            ? names.resolve(type.segments, module, type)
            : undefined;
          if (target?.kind !== "item") continue;
          // One that is switched off may be the other choice to a derive. Without that, it is what firmware uses.
          const isDerived = this.#derivesOf(target.item).some(({ name }) => name.startsWith(direction));
          if ((enabled && module.enabled) || !isDerived) this.#byHand.set(target.item, impl);
        } catch (error) {
          // A type whose name cannot be resolved is refused wherever it is used.
          if (!(error instanceof Refusal)) throw error;
        }
      }
    }
    this.#isExcerpt = (isAlone || !this.#byHand.size) && !this.types.some((item) => this.#derivesOf(item).length);
  }

  isMessage(item: Item): boolean {
    return this.#isExcerpt || this.#derivesOf(item).length > 0 || this.#byHand.has(item);
  }

  checkDescribed(item: Item): void {
    const impl = this.#describedByHand.get(item);
    if (impl) throw new Refusal(impl, `\`${item.name}\` has a hand-written Schema, so its key cannot be told`, SUPPLY);
  }

  derivedFor(item: Item): Derived {
    const { name, syntax } = item;
    const byHand = this.#byHand.get(item);
    if (byHand)
      throw new Refusal(
        byHand,
        `\`${name}\` has a hand-written Serialize or Deserialize, whose bytes cannot be told`,
        SUPPLY,
      );
    if (syntax.kind === "UnionItem" || !this.isMessage(item)) {
      throw new Refusal(
        syntax,
        `\`${name}\` does not derive Serialize or Deserialize, so its bytes cannot be told`,
        SUPPLY,
      );
    }
    const derives = this.#derivesOf(item);
    const odd = derives.find((meta) => !/^(Serialize|Deserialize)(_repr)?$/.test(meta.name));
    if (odd) throw new Refusal(odd.at, `the bytes that derive(${odd.name}) gives are not known`, SUPPLY);
    const has = (part: string): boolean => derives.some((meta) => meta.name.includes(part));
    return {
      writes: has("Serialize") || !derives.length,
      reads: has("Deserialize") || !derives.length,
      repr: has("_repr"),
    };
  }

  /** Under their real names, since one may be imported as another. */
  #derivesOf(item: Item): Meta[] {
    return entriesOf(item, "derive").flatMap((meta) => {
      const imports = item.module.names.get(meta.path[0])?.map(({ entity }) => entity) ?? [];
      const imported = imports.find((entity) => entity.kind === "import");
      const path = [...(imported?.path.filter((name) => name) ?? meta.path.slice(0, 1)), ...meta.path.slice(1)];
      return isSerdeName(path) ? [{ ...meta, name: path[path.length - 1] }] : [];
    });
  }
}

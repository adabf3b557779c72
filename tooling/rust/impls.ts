// Where each type's `Serialize` and `Deserialize` come from.

import { entriesOf, isSerdeDerive } from "./attributes.js";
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
  readonly #byHand = new Map<Item, Syntax>();
  /** An excerpt with no derive in it at all is taken to have them everywhere. */
  readonly #isExcerpt: boolean;

  constructor({ modules }: Crate, names: Names) {
    const all = modules.flatMap((module) => [...module.names.values()].flat()).filter(({ enabled }) => enabled);
    this.types = all.flatMap(({ entity }) =>
      entity.kind === "item" && /Struct|Enum/.test(entity.syntax.kind) ? [entity] : [],
    );
    this.#isExcerpt = !this.types.some(derivesSerde);

    for (const { syntax, module } of modules.flatMap(({ others }) => others)) {
      for (const impl of syntax.find((kind) => kind === "ImplItem")) {
        const { children } = impl;
        const [trait, , type] = children.slice(children.findIndex(({ kind }) => kind === "for") - 1);
        if (!type || !impl.child("for")) continue;
        try {
          const named = names.resolve(trait.segments, module, trait);
          if (named.kind !== "external" || !/^(Serialize|Deserialize)$/.test(named.path.at(-1) ?? "")) continue;
          const target = names.resolve(type.segments, module, type);
          if (target.kind === "item") this.#byHand.set(target.item, impl);
        } catch (error) {
          // A type whose name cannot be resolved is refused wherever it is used.
          if (!(error instanceof Refusal)) throw error;
        }
      }
    }
  }

  isMessage(item: Item): boolean {
    return this.#isExcerpt || derivesSerde(item) || this.#byHand.has(item);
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
    const derives = entriesOf(item, "derive").filter(isSerdeDerive);
    const odd = derives.find((meta) => !/^(Serialize|Deserialize)(_repr)?$/.test(meta.name));
    if (odd) throw new Refusal(odd.at, `the bytes that derive(${odd.name}) gives are not known`, SUPPLY);
    const has = (part: string): boolean => derives.some((meta) => meta.name.includes(part));
    return {
      writes: has("Serialize") || !derives.length,
      reads: has("Deserialize") || !derives.length,
      repr: has("_repr"),
    };
  }
}

function derivesSerde(item: Item): boolean {
  return entriesOf(item, "derive").some(isSerdeDerive);
}

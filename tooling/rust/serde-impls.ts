// Where a type's `Serialize` and `Deserialize` come from: a derive, a hand-written impl, or nowhere that can be seen.

import { NeedsFeatures } from "./build.js";
import { nested } from "./cfg.js";
import { type Crate, type Impl, type Item, itemsIn } from "./crate.js";
import { type Impls, isLive } from "./impls.js";
import { rewritingMacroOf } from "./macros/attribute-macros.js";
import { Refusal, SUPPLY } from "./refusal.js";

/** The directions that are derived. `repr` is serde_repr's pair. */
export interface Derived {
  writes: boolean;
  reads: boolean;
  repr: boolean;
}

interface Implemented {
  derived: Derived | undefined;
  byHand: { Serialize: Impl[]; Deserialize: Impl[] };
}

const DIRECTIONS = ["Serialize", "Deserialize"] as const;

export class SerdeImpls {
  /** If the source has no serde derive at all, every type in it is treated as derived. That never holds for a dependency. */
  readonly assumesDerives: boolean;

  constructor(
    private readonly crate: Crate,
    private readonly impls: Impls,
  ) {
    const items = crate.modules.flatMap(itemsIn);
    this.assumesDerives =
      !items.some((item) => impls.derivesOf(item).length) &&
      (crate.isAlone || !items.some((item) => this.#handWritten(item).length));
  }

  isMessage(item: Item): boolean {
    if (!/^(Struct|Enum)Item$/.test(item.syntax.kind)) return false;
    return this.#isExcerpted(item) || this.impls.derivesOf(item).length > 0 || this.#handWritten(item).length > 0;
  }

  of(item: Item): Implemented {
    const { name, syntax } = item;
    const derives = this.impls.derivesOf(item);
    const odd = derives.find((meta) => !/^(Serialize|Deserialize)(_repr)?$/.test(meta.name));
    if (odd) throw new Refusal(odd.at, `the bytes that derive(${odd.name}) gives are not known`, SUPPLY);
    const has = (part: string): boolean => derives.some((meta) => meta.name.includes(part));
    const [Serialize, Deserialize] = DIRECTIONS.map((trait) => this.impls.of(item, trait).filter(isLive));
    const byHand = { Serialize, Deserialize };
    const twice = DIRECTIONS.find((trait) => has(trait) && byHand[trait].length);
    if (twice)
      throw new Refusal(byHand[twice][0].syntax, `\`${name}\` has a hand-written ${twice} beside its derive`, SUPPLY);
    if (derives.length)
      return { derived: { writes: has("Serialize"), reads: has("Deserialize"), repr: has("_repr") }, byHand };
    if (Serialize.length || Deserialize.length) return { derived: undefined, byHand };

    // If a type's only impl is switched off, any firmware that sends the type has it on.
    const calls = this.impls.callsNaming(item);
    const [off] = [...this.#handWritten(item), ...calls.filter((call) => !isLive(call))];
    const awaited = off && nested(off.module, off).awaits;
    if (awaited?.length) throw new NeedsFeatures(awaited);
    const call = calls.find(({ isExpanded }) => !isExpanded) ?? calls[0];
    if (call) {
      const cause = `\`${name}\` does not derive Serialize or Deserialize, and the macro \`${call.name}!\` may implement them`;
      throw new Refusal(call.syntax, cause, SUPPLY);
    }
    const macro = rewritingMacroOf(item);
    if (macro)
      throw new Refusal(
        macro.at,
        `\`${name}\` does not derive Serialize or Deserialize, and #[${macro.name}] rewrites it`,
        SUPPLY,
      );
    if (!this.#isExcerpted(item) || !this.isMessage(item)) {
      throw new Refusal(
        syntax,
        `\`${name}\` does not derive Serialize or Deserialize, so its bytes cannot be told`,
        SUPPLY,
      );
    }
    return { derived: { writes: true, reads: true, repr: false }, byHand };
  }

  #isExcerpted({ module }: Item): boolean {
    return this.assumesDerives && module.crate === this.crate;
  }

  /** The impls that are switched on, or that a feature would switch on. */
  #handWritten(item: Item): Impl[] {
    const all = DIRECTIONS.flatMap((trait) => this.impls.of(item, trait));
    return all.filter((impl) => isLive(impl) || nested(impl.module, impl).awaits.length);
  }
}

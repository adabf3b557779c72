// Data without a schema still repeats its sets of keys. One that is met often gets a materializer
// as a struct would, which neither makes the keys' strings again nor looks them up.

import { Layout } from "../../assembly/engine/self-describing/abi.js";
import { materializerWith } from "../compile/index.js";
import { type Shape, shapeOf } from "../schema/shape.js";
import type { Materializer, TapeReader } from "../tape/reader.js";

/** Making one costs about as much as this many records do, so input cannot make that the main cost. */
const MEETINGS = 64;

/** Past this many, all are forgotten. */
const MAX_LAYOUTS = 1024;

interface Known {
  /** From `Layout.Size` on. A hash is never trusted alone. */
  words: Int32Array;
  read: Materializer;
}

export class KnownRecords {
  /** By hash: what is known, or until then the number of meetings. */
  readonly #met = new Map<number, Known | number>();
  readonly #member: (name: string) => Materializer;

  /** `member` makes what reads one key and its value. */
  constructor(member: (name: string) => Materializer) {
    this.#member = member;
  }

  readerOf({ view }: TapeReader, layout: number): Materializer | undefined {
    const known = this.#met.get(view.getInt32(layout + Layout.Hash, true));
    if (typeof known !== "object") return undefined;
    const { words } = known;
    for (let index = 0, at = layout + Layout.Size; index < words.length; index++, at += 4) {
      if (words[index] !== view.getInt32(at, true)) return undefined;
    }
    return known.read;
  }

  meet({ view }: TapeReader, layout: number, names: string[]): void {
    const hash = view.getInt32(layout + Layout.Hash, true);
    const meetings = this.#met.get(hash) ?? 0;
    if (typeof meetings === "object") return;
    if (!meetings && this.#met.size >= MAX_LAYOUTS) this.#met.clear();
    if (meetings < MEETINGS) {
      this.#met.set(hash, meetings + 1);
      return;
    }
    const length = 1 + view.getInt32(layout + Layout.Size, true) / 4;
    const words = Int32Array.from({ length }, (_, index) => view.getInt32(layout + Layout.Size + 4 * index, true));
    // A copy of a name does not keep the piece of pool that it was cut from. jsdom has no `structuredClone`.
    this.#met.set(hash, { words, read: this.#readerFor(JSON.parse(JSON.stringify(names))) });
  }

  #readerFor(names: string[]): Materializer {
    const unit = shapeOf({ kind: "unit" });
    const members = new Map<Shape, Materializer>(
      names.map((name) => [{ ...unit, separate: true }, this.#member(name)]),
    );
    return materializerWith(
      { ...unit, kind: "record", names, items: [...members.keys()] },
      (item) => members.get(item) as Materializer,
    );
  }
}

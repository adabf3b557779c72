// From a tape of `Tag`s to JavaScript values.

import { Layout, Tag } from "../../assembly/engine/self-describing/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Path } from "../errors.js";
import { entrySteps, Fault, faultOf, within } from "../tape/fault.js";
import { isSparseIndex, setOwn } from "../tape/properties.js";
import type { TapeReader } from "../tape/reader.js";
import type { OwnValues } from "./format.js";
import { KnownRecords } from "./known-records.js";
import { Raw, simpleOf, Timestamp } from "./values.js";

/** A tag, and a slot of eight bytes. */
const WIDE = 9;

export const TAGGED_SLOT = 20;

/** Bytes of tape that take well under a millisecond to build. */
const STEP = 16 << 10;

/** A layout's materializer takes far more stack than the plain one, so only the outer records get it. */
const MAX_LAYOUT_DEPTH = 64;

export class AnyMaterializer {
  #layoutDepth = 0;
  readonly #own: OwnValues;
  readonly #layouts = new KnownRecords((name) => (tape) => {
    tape.at += WIDE;
    return this.#member(tape, name);
  });

  constructor(own: OwnValues) {
    this.#own = own;
  }

  /** Builds the value at `tape.at`, and leaves `tape.at` after it. */
  value(tape: TapeReader): unknown {
    const { view, at } = tape;
    const tag: Tag = view.getUint8(at);
    const slot = at + 1;
    tape.at = at + WIDE;
    switch (tag) {
      case Tag.Nil:
      case Tag.False:
      case Tag.True:
        tape.at = slot;
        return tag === Tag.Nil ? null : tag === Tag.True;
      case Tag.Int:
        tape.at = slot + 4;
        return view.getInt32(slot, true);
      case Tag.Float32:
        tape.at = slot + 4;
        return view.getFloat32(slot, true);
      case Tag.Number:
      case Tag.Float64:
        return view.getFloat64(slot, true);
      case Tag.String:
        return tape.stringAt(slot);
      case Tag.Array:
        return this.#array(tape, view.getInt32(slot, true));
      case Tag.Record:
        return this.#record(tape, view.getInt32(slot, true), view.getInt32(slot + 4, true));
      default:
        return this.#rare(tape, tag, slot);
    }
  }

  /** As `value`, with a `yield` wherever other tasks may run. */
  *inSteps(tape: TapeReader): Generator<void, unknown> {
    if (!isLarge(tape)) return this.value(tape);
    const tag: Tag = tape.memory[tape.at++];
    if (tag === Tag.Tagged) return this.#extension(tape, tape.take(TAGGED_SLOT), yield* this.inSteps(tape));
    const [count, end] = [tape.index(), tape.index()];
    const result = tag === Tag.Array ? new Array(count) : tag === Tag.Map ? new Map() : {};
    for (let index = 0, stop = tape.at + STEP; index < count; index++) {
      let key: unknown = index;
      let isKey = tag !== Tag.Array;
      try {
        if (isKey) key = isLarge(tape) ? yield* this.inSteps(tape) : this.value(tape);
        isKey = false;
        const item = isLarge(tape) ? yield* this.inSteps(tape) : this.value(tape);
        if (Array.isArray(result)) result[index] = item;
        else if (result instanceof Map) result.set(key, item);
        else setOwn(result, key as string, item, count);
      } catch (thrown) {
        throw inside(thrown, isKey ? [index, "key"] : entrySteps(index, key));
      }
      if (tape.at < stop) continue;
      yield;
      stop = tape.at + STEP;
    }
    if (tag === Tag.Record) passLayout(tape, end);
    return result;
  }

  #array(tape: TapeReader, count: number): unknown[] {
    const items = new Array(count);
    const { view } = tape;
    let index = 0;
    try {
      for (; index < count; index++) {
        const { at } = tape;
        if (view.getUint8(at) === Tag.Int) {
          items[index] = view.getInt32(at + 1, true);
          tape.at = at + 5;
        } else {
          items[index] = this.value(tape);
        }
      }
    } catch (thrown) {
      throw inside(thrown, [index]);
    }
    return items;
  }

  #record(tape: TapeReader, count: number, layout: number): unknown {
    const read = this.#layouts.readerOf(tape, layout);
    const names: string[] | undefined = read ? undefined : [];
    try {
      const isShallow = this.#layoutDepth++ < MAX_LAYOUT_DEPTH;
      const object = read && isShallow ? read(tape) : this.#object(tape, count, names);
      // A layout's materializer assigns its keys plainly.
      if (names && !names.some((name) => isSparseIndex(name, count))) this.#layouts.meet(tape, layout, names);
      passLayout(tape, layout);
      return object;
    } finally {
      this.#layoutDepth--;
    }
  }

  #object(tape: TapeReader, count: number, names?: string[]): object {
    const object = {};
    for (let left = count; left; left--) {
      const name = tape.stringAt(tape.take(WIDE) + 1);
      names?.push(name);
      setOwn(object, name, this.#member(tape, name), count);
    }
    return object;
  }

  #member(tape: TapeReader, name: string): unknown {
    try {
      return this.value(tape);
    } catch (thrown) {
      throw inside(thrown, [name]);
    }
  }

  #map(tape: TapeReader, count: number): Map<unknown, unknown> {
    const map = new Map();
    for (let index = 0; index < count; index++) {
      let [key, isKey]: [unknown, boolean] = [undefined, true];
      try {
        key = this.value(tape);
        isKey = false;
        map.set(key, this.value(tape));
      } catch (thrown) {
        throw inside(thrown, isKey ? [index, "key"] : entrySteps(index, key));
      }
    }
    return map;
  }

  #rare(tape: TapeReader, tag: Tag, slot: number): unknown {
    const { view } = tape;
    switch (tag) {
      case Tag.Unsigned:
        return view.getBigUint64(slot, true);
      case Tag.Negative:
        return view.getBigInt64(slot, true);
      case Tag.Bytes:
        return tape.bytesAt(slot);
      case Tag.Raw:
        return new Raw(tape.bytesAt(slot));
      case Tag.Date:
        return new Date(view.getFloat64(slot, true));
      case Tag.Timestamp:
        return new Timestamp(view.getBigInt64(slot, true), tape.index());
      case Tag.Object:
        return this.#object(tape, view.getInt32(slot, true));
      case Tag.Map:
        return this.#map(tape, view.getInt32(slot, true));
      case Tag.Huge:
        return ~view.getBigUint64(slot, true);
      case Tag.Simple:
        tape.at = slot + 1;
        return simpleOf(tape.memory[slot]);
      case Tag.Tagged:
        tape.at = slot + TAGGED_SLOT;
        return this.#extension(tape, slot, this.value(tape));
      default:
        tape.at = slot + 14;
        return this.#extension(tape, slot, tape.bytesAt(slot + 6));
    }
  }

  /** `slot` is that of an `Ext` or a `Tagged`, whose `content` has been read. */
  #extension(tape: TapeReader, slot: number, content: unknown): unknown {
    const { view } = tape;
    const isExt = tape.memory[slot - 1] === Tag.Ext;
    try {
      return this.#own.build(isExt ? view.getInt16(slot, true) : tagAt(view, slot), content);
    } catch (thrown) {
      const fault = faultOf(thrown);
      fault.inPayload = view.getInt32(slot + (isExt ? 2 : 16), true);
      throw fault;
    }
  }
}

/** The number in the slot of a `Tagged`. */
export function tagAt(view: DataView, slot: number): number | bigint {
  const number = view.getBigUint64(slot + 8, true);
  return number > Number.MAX_SAFE_INTEGER ? number : Number(number);
}

/** For `p.timestamp`, whose tape is a `Timestamp`'s. */
export function materializeTime(tape: TapeReader): Date {
  const slot = tape.take(13) + 1;
  const seconds = Number(tape.view.getBigInt64(slot, true));
  const date = new Date(1000 * seconds + Math.floor(tape.view.getUint32(slot + 8, true) / 1e6));
  if (Number.isNaN(date.getTime()))
    throw new Fault(Status.BadValue, "expected a time that a Date holds, found one beyond");
  return date;
}

export function passLayout(tape: TapeReader, layout: number): void {
  tape.at = layout + Layout.Keys + tape.view.getInt32(layout + Layout.Size, true);
}

function isLarge({ view, at }: TapeReader): boolean {
  return view.getUint8(at) >= Tag.Array && view.getInt32(at + 5, true) - at > STEP;
}

/** What the host throws, for lack of stack or memory, belongs to no item. */
function inside(thrown: unknown, steps: Path): unknown {
  return thrown instanceof Fault ? within(thrown, steps) : thrown;
}

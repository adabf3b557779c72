import { Status } from "../../assembly/wire/status.js";
import { copy } from "../bytes.js";
import { exceeded, type Limits, OUT_OF_MEMORY } from "../limits.js";
import { describeExcess } from "../schema/describe.js";
import type { ShapeOf } from "../schema/shape.js";
import { Fault } from "./fault.js";
import type { TapeReader } from "./reader.js";
import { isWellFormed, type Text } from "./text.js";

/** After any address that `fit` returns, this many bytes can be written with no further check. */
export const ROOM = 4096;

/** Up to this length, a loop over the characters beats a call into the host. */
const SHORT_STRING = 40;

/** No slot is more than 16 times its bytes on the wire. */
const MAX_TAPE_RATIO = 16;

/** Checks a value and writes it at `at`. Takes and returns an address that `tape.fit` has passed. */
export type Flattener = (tape: TapeWriter, at: number, value: unknown) => number;

/**
 * A tape that is being filled, in the engine's memory. `abi.ts` has the layout.
 *
 * Methods take the address to write at and return the next one. Any of them may grow the memory,
 * which replaces `view`.
 */
export class TapeWriter {
  view!: DataView;
  limits!: Limits;
  levelsLeft = 0;

  #memory!: Uint8Array;
  #text!: Text;
  #limit = 0;
  #start = 0;
  #emptyItemsLeft = 0;
  readonly #reserve: (end: number) => number;

  /** `reserve` grows the memory past an address if it can, and has `attach` called. */
  constructor(reserve: (end: number) => number) {
    this.#reserve = reserve;
  }

  attach({ view, memory, text }: TapeReader): void {
    this.view = view;
    this.#memory = memory;
    this.#text = text;
    this.#limit = memory.length - ROOM;
  }

  open(start: number, limits: Limits): number {
    this.#start = start;
    this.limits = limits;
    this.levelsLeft = limits.maxDepth - 1;
    this.#emptyItemsLeft = limits.maxEmptyItems;
    return this.fit(start);
  }

  fit(at: number): number {
    if (at > this.#limit) this.#grow(at);
    return at;
  }

  /** Checks the length of bytes, a list or a map. `empty` says that its items take no bytes. */
  admit(shape: ShapeOf<"bytes" | "list" | "map">, count: number, empty: boolean): void {
    if (count > shape.max) throw new Fault(Status.TooLong, describeExcess(shape, count));
    if (empty) this.#emptyItemsLeft -= count;
    if (empty ? this.#emptyItemsLeft < 0 : count > this.limits.maxBytes) {
      throw new Fault(Status.TooLarge, exceeded(this.limits, empty ? "maxEmptyItems" : "maxBytes"));
    }
  }

  /** A count or a variant's index. */
  index(at: number, value: number): number {
    this.view.setUint32(at, value, true);
    return this.fit(at + 4);
  }

  raw(at: number, bytes: Uint8Array): number {
    const end = this.fit(at + bytes.length);
    copy(bytes, end - at, this.#memory, at);
    return end;
  }

  /** A string lies on the tape as UTF-8. */
  string(at: number, text: string, shape: ShapeOf<"string">): number {
    const { view } = this;
    const { length } = text;
    const start = at + 4;
    let end = start;
    let index = 0;
    if (length <= SHORT_STRING) {
      for (; index < length; index++) {
        const unit = text.charCodeAt(index);
        if (unit < 0x80) {
          view.setUint8(end++, unit);
        } else if (unit < 0x800) {
          view.setUint16(end, 0xc080 | ((unit >> 6) << 8) | (unit & 0x3f));
          end += 2;
        } else if (unit < 0xd800) {
          view.setInt32(end, 0xe0808000 | ((unit >> 12) << 24) | ((unit & 0xfc0) << 10) | ((unit & 0x3f) << 8));
          end += 3;
        } else {
          break;
        }
      }
    }
    const size = index < length ? this.#stringByHost(start, text) : end - start;
    if (size > shape.max) throw new Fault(Status.TooLong, describeExcess(shape, size));
    this.view.setUint32(at, size, true);
    return this.fit(start + size);
  }

  #stringByHost(at: number, text: string): number {
    if (!isWellFormed(text)) throw new Fault(Status.BadValue, "expected Unicode text, found a lone surrogate");
    const room = 3 * text.length;
    this.fit(at + room);
    return this.#text.utf8Write(text, at, room);
  }

  #grow(at: number): void {
    const { limits } = this;
    const hopeless = at - this.#start > MAX_TAPE_RATIO * limits.maxBytes + ROOM;
    if (hopeless || !this.#reserve(at + ROOM)) {
      throw new Fault(Status.TooLarge, hopeless ? exceeded(limits, "maxBytes") : OUT_OF_MEMORY);
    }
  }
}

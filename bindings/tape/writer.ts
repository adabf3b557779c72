import { Status } from "../../assembly/wire/status.js";
import { type Limits, OUT_OF_MEMORY, tooManyBytes, tooManyEmptyItems } from "../limits.js";
import { describeExcess } from "../schema/describe.js";
import type { ShapeOf } from "../schema/shape.js";
import { Fault } from "./fault.js";
import { loneSurrogateIn, type Text, textOver } from "./text.js";

/** After any address that `fit` returns, this many bytes can be written with no further check. */
export const ROOM = 4096;

/** Up to this length, a loop over the characters beats a call into the host. */
const SHORT_STRING = 48;

/** No slot is more than 16 times its bytes on the wire. */
const MAX_TAPE_RATIO = 16;

/**
 * A tape that is being filled, in the engine's memory. `abi.ts` has the layout.
 *
 * Methods take the address to write at and return the next one. Any of them may grow the memory,
 * which replaces `view`.
 */
export class TapeWriter {
  view!: DataView;
  levelsLeft = 0;
  limits!: Limits;

  private memory!: Uint8Array;
  private text!: Text;
  private limit = 0;
  private start = 0;
  private emptyItemsLeft = 0;

  /** `reserve` grows the memory past an address if it can, and then calls `attach`. */
  constructor(private readonly reserve: (end: number) => boolean) {}

  attach(buffer: ArrayBuffer): void {
    this.view = new DataView(buffer);
    this.memory = new Uint8Array(buffer);
    this.text = textOver(buffer);
    this.limit = buffer.byteLength - ROOM;
  }

  open(start: number, limits: Limits): number {
    this.start = start;
    this.limits = limits;
    this.levelsLeft = limits.maxDepth - 1;
    this.emptyItemsLeft = limits.maxEmptyItems;
    return this.fit(start);
  }

  fit(at: number): number {
    if (at > this.limit) this.grow(at);
    return at;
  }

  /** Checks the number of items in a list or a map. `empty` says that they take no bytes. */
  admit(shape: ShapeOf<"list" | "map">, count: number, empty: boolean): void {
    if (count > shape.max) throw new Fault(Status.TooLong, describeExcess(shape, count));
    if (empty) {
      this.emptyItemsLeft -= count;
      if (this.emptyItemsLeft < 0) throw new Fault(Status.TooLarge, tooManyEmptyItems(this.limits));
    } else if (count > this.limits.maxBytes) {
      throw new Fault(Status.TooLarge, tooManyBytes(this.limits));
    }
  }

  raw(at: number, bytes: Uint8Array): number {
    const end = this.fit(at + bytes.length);
    // A view whose buffer was transferred away is empty, and `set` would throw on it.
    if (bytes.length) this.memory.set(bytes, at);
    return end;
  }

  string(at: number, text: string, shape: ShapeOf<"string">): number {
    const { length } = text;
    const start = at + 4;
    let size = 0;
    if (length <= SHORT_STRING) {
      const { memory } = this;
      for (; size < length; size++) {
        const unit = text.charCodeAt(size);
        if (unit > 0x7f) break;
        memory[start + size] = unit;
      }
    }
    if (size < length) size = this.utf8(start, text);
    if (size > shape.max) throw new Fault(Status.TooLong, describeExcess(shape, size));
    this.view.setUint32(at, size, true);
    return this.fit(start + size);
  }

  private utf8(at: number, text: string): number {
    const lone = loneSurrogateIn(text);
    if (lone >= 0) throw new Fault(Status.BadValue, `expected Unicode text, found a lone surrogate at index ${lone}`);
    this.fit(at + 3 * text.length);
    return this.text.utf8Write(text, at);
  }

  private grow(at: number): void {
    const { limits } = this;
    if (at - this.start > MAX_TAPE_RATIO * limits.maxBytes + ROOM)
      throw new Fault(Status.TooLarge, tooManyBytes(limits));
    if (!this.reserve(at + ROOM)) throw new Fault(Status.TooLarge, OUT_OF_MEMORY);
  }
}

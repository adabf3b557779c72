import { MIN_LONG_STRING, Register } from "../../assembly/engine/abi.js";
import { type Text, textOver } from "./text.js";

/**
 * A pool becomes JavaScript strings in pieces of this many bytes, and each value is cut from a piece.
 * A substring keeps its whole piece alive, so pieces stay small.
 */
const PIECE = 2048;

/** The part of a pool that is a string already. */
interface Piece {
  text: string;
  start: number;
  end: number;
}

/** Builds the value at `tape.at`, and leaves `tape.at` after it. */
export type Materializer = (tape: TapeReader) => unknown;

/** An engine's memory after decoding, and a place in its tape. `abi.ts` has the layout. */
export class TapeReader {
  readonly view: DataView;
  readonly memory: Uint8Array;
  readonly text: Text;
  /** The address of the next slot. */
  at = 0;
  /** The transforms begun in this message. If one throws, this says which. */
  transforms = 0;

  readonly #narrow: Piece = { text: "", start: 0, end: 0 };
  readonly #wide: Piece = { text: "", start: 0, end: 0 };

  constructor(buffer: ArrayBuffer) {
    this.view = new DataView(buffer);
    this.memory = new Uint8Array(buffer);
    this.text = textOver(buffer);
  }

  /** Goes to the start of what was just decoded. Its strings must then be read in order. */
  open(): this {
    this.at = this.register(Register.TapeStart);
    return this.reset();
  }

  /** Forgets the last message. */
  reset(): this {
    this.transforms = this.#narrow.end = this.#wide.end = 0;
    return this;
  }

  register(register: Register): number {
    return this.view.getInt32(register, true);
  }

  /** Steps over `size` bytes, and returns their address. */
  take(size: number): number {
    const { at } = this;
    this.at = at + size;
    return at;
  }

  /** A count or a variant's index. */
  index(): number {
    return this.view.getUint32(this.take(4), true);
  }

  bytesAt(slot: number): Uint8Array {
    return this.memory.slice(this.view.getInt32(slot, true), this.view.getInt32(slot + 4, true));
  }

  stringAt(slot: number): string {
    return this.string(this.view.getInt32(slot, true), this.view.getInt32(slot + 4, true));
  }

  /** The string between two addresses. */
  string(start: number, end: number): string {
    const piece = this.#narrow;
    if (start < piece.start || end > piece.end) return this.#cut(start, end);
    return piece.text.substring(start - piece.start, end - piece.start);
  }

  /** For a string that is wide, or outside the narrow piece. */
  #cut(start: number, end: number): string {
    const { text } = this;
    const wide = end > this.register(Register.NarrowEnd) ? 1 : 0;
    const piece = wide ? this.#wide : this.#narrow;
    if (end - start >= MIN_LONG_STRING << wide) return wide ? text.ucs2Slice(start, end) : text.latin1Slice(start, end);
    if (start < piece.start || end > piece.end) {
      const last = Math.min(start + PIECE, this.register(wide ? Register.WideEnd : Register.NarrowEnd));
      piece.text = wide ? text.ucs2Slice(start, last) : text.latin1Slice(start, last);
      piece.start = start;
      piece.end = last;
    }
    return piece.text.substring((start - piece.start) >> wide, (end - piece.start) >> wide);
  }
}

import { Register } from "../../assembly/engine/abi.js";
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
  open(start: number = this.register(Register.TapeStart)): this {
    this.at = start;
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
    const start = this.view.getInt32(slot, true);
    const end = this.view.getInt32(slot + 4, true);
    const piece = this.#narrow;
    return end > piece.end ? this.#cut(start, end) : piece.text.substring(start - piece.start, end - piece.start);
  }

  /** For a string that is wide, or past the narrow piece. */
  #cut(start: number, end: number): string {
    const { text } = this;
    const wide = end > this.register(Register.NarrowEnd) ? 1 : 0;
    const piece = wide ? this.#wide : this.#narrow;
    if (end > piece.end) {
      const alone = end - start > PIECE / 2;
      const last = alone ? end : Math.min(start + PIECE, this.register(wide ? Register.WideEnd : Register.NarrowEnd));
      const made = wide ? text.ucs2Slice(start, last) : text.latin1Slice(start, last);
      if (alone) return made;
      piece.text = made;
      piece.start = start;
      piece.end = last;
    }
    return piece.text.substring((start - piece.start) >> wide, (end - piece.start) >> wide);
  }
}

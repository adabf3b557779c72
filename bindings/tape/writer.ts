import { COLUMN_GAP, Joined } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { copy } from "../bytes.js";
import { exceeded, type Limits, OUT_OF_MEMORY } from "../limits.js";
import { describeExcess } from "../schema/describe.js";
import type { ShapeOf } from "../schema/shape.js";
import { Fault, TextFault } from "./fault.js";
import type { TapeReader } from "./reader.js";
import { isWellFormed, type Text } from "./text.js";

/** After any address that `fit` returns, this many bytes can be written with no further check. */
export const ROOM = 4096;

/** Up to this length, a loop over the characters beats a call into the host. */
const SHORT_STRING = 40;

/** The UTF-16 units of a piece, unless its first string is longer. Joining more would leave the cache. */
const PIECE_UNITS = 2048;

/** A piece costs a call into the host, so a tiny string does not open one while the tape is tiny too. */
const TINY_STRING = 16;
const TINY_TAPE = 96;

/** UTF-16 takes more room than UTF-8, so a tape that is this long gets no more pieces. */
const MAX_JOINED_TAPE = 4 << 20;

/** No slot is more than 16 times its bytes on the wire. The gaps after columns are counted apart. */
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
  /** Past this address, `fit` has to find more room. */
  end = 0;
  limits!: Limits;
  levelsLeft = 0;
  /** Whether any string of this message is left for the engine to check. */
  hasJoined = false;
  /** The strings that wait to be written together. */
  piece = "";
  /** Negative while no piece is open. */
  unitsLeftInPiece = -1;

  #memory!: Uint8Array;
  #text!: Text;
  #start = 0;
  #gaps = 0;
  #emptyItemsLeft = 0;
  #pieceStart = 0;
  #joinsText = false;
  readonly #reserve: (end: number) => number;

  /** `reserve` grows the memory past an address if it can, and has `attach` called. */
  constructor(reserve: (end: number) => number) {
    this.#reserve = reserve;
  }

  /** The tape may reach `end` before it needs more room. */
  attach({ view, memory, text }: TapeReader, end: number = memory.length): void {
    this.view = view;
    this.#memory = memory;
    this.#text = text;
    this.end = end - ROOM;
  }

  /** With `joinsText`, strings may be left as UTF-16 and unchecked, which only postcard's engine takes. */
  open(start: number, limits: Limits, joinsText: boolean): number {
    this.#start = start;
    this.#gaps = 0;
    this.limits = limits;
    this.levelsLeft = limits.maxDepth - 1;
    this.#emptyItemsLeft = limits.maxEmptyItems;
    this.hasJoined = false;
    this.piece = "";
    this.unitsLeftInPiece = -1;
    this.#joinsText = joinsText;
    return this.fit(start);
  }

  /** Writes the strings that are still waiting. */
  close(): void {
    if (!this.hasJoined) return;
    const { piece } = this;
    this.piece = "";
    this.#text.ucs2Write?.(piece, this.#pieceStart, 2 * piece.length);
  }

  /** Makes sure of `ROOM` bytes after an address, and returns that address. */
  fit(at: number): number {
    if (at > this.end) this.#grow(at);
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

  /** Passes the gap after a column. */
  gap(at: number): number {
    this.#gaps += COLUMN_GAP;
    return this.fit(at + COLUMN_GAP);
  }

  string(at: number, text: string, shape: ShapeOf<"string">): number {
    const { length } = text;
    if (length > this.unitsLeftInPiece) return this.#stringApart(at, text, shape);
    this.unitsLeftInPiece -= length;
    this.piece += text;
    this.view.setInt32(at + Joined.Units, ~length, true);
    this.view.setInt32(at + Joined.Room, 0, true);
    return this.fit(at + Joined.Size);
  }

  /** For a string that no open piece has room for. */
  #stringApart(at: number, text: string, shape: ShapeOf<"string">): number {
    const { length } = text;
    const taken = at - this.#start + 2 * length;
    const pays = (length > TINY_STRING || taken > TINY_TAPE) && taken <= MAX_JOINED_TAPE;
    if (!pays || !this.#joinsText || !this.#text.ucs2Write) return this.#utf8(at, text, shape);
    this.close();
    const units = Math.max(length, PIECE_UNITS);
    const room = 2 * units + 1;
    const end = this.fit(at + Joined.Size + room);
    this.view.setInt32(at + Joined.Units, ~length, true);
    this.view.setInt32(at + Joined.Room, room, true);
    this.hasJoined = true;
    this.piece = text;
    this.#pieceStart = (at + Joined.Size + 1) & ~1;
    this.unitsLeftInPiece = units - length;
    return end;
  }

  #utf8(at: number, text: string, shape: ShapeOf<"string">): number {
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
    if (size > shape.max) throw new TextFault(Status.TooLong, describeExcess(shape, size));
    this.view.setUint32(at, size, true);
    return this.fit(start + size);
  }

  #stringByHost(at: number, text: string): number {
    if (!isWellFormed(text)) throw new TextFault(Status.BadValue, "expected Unicode text, found a lone surrogate");
    const room = 3 * text.length;
    this.fit(at + room);
    return this.#text.utf8Write(text, at, room);
  }

  #grow(at: number): void {
    const { limits } = this;
    const hopeless = at - this.#start - this.#gaps > MAX_TAPE_RATIO * limits.maxBytes + ROOM + 2 * PIECE_UNITS;
    if (hopeless || !this.#reserve(at + ROOM)) {
      throw new Fault(Status.TooLarge, hopeless ? exceeded(limits, "maxBytes") : OUT_OF_MEMORY);
    }
  }
}

// The engine that generated entries work in. Its memory never grows, so they can hold its views and
// addresses as constants. Only the pages that messages touch cost anything.
//
//   programs | input | narrow pool | wide pool | tape    decoding
//   programs | tape | output                             encoding

import { TapeWriter } from "../tape/writer.js";
import { Engine, PROGRAM_BUDGET } from "./engine.js";
import type { Engines } from "./engines.js";
import { Views } from "./views.js";

/** With a checksum's tables, a program of this size still ends before `START`. */
export const MAX_PROGRAM = 64 << 10;
export const MAX_INPUT = 128 << 10;

/** Between regions, for what kernels store past their ends. */
const GAP = 64;

export const START: number = PROGRAM_BUDGET + 2 * MAX_PROGRAM;
export const NARROW_POOL: number = START + MAX_INPUT + GAP;
export const WIDE_POOL: number = NARROW_POOL + MAX_INPUT + GAP;
export const DECODED_TAPE: number = WIDE_POOL + 2 * MAX_INPUT + GAP;

const MAX_TAPE = 512 << 10;
/** A tape encodes to at most one and a half times its size. */
export const OUTPUT: number = START + MAX_TAPE + GAP;
const SIZE = 2560 << 10;

/** Beside a longer message, making its view costs next to nothing. */
const MAX_KEPT_VIEW = 4096;

export class Resident {
  readonly engine: Engine;
  readonly writer: TapeWriter;
  /** A getter or a transform may call a codec in the middle of a call. That call then takes an ordinary engine. */
  isBusy = false;
  /** The engine that the tape has moved to, if it outgrew this one. It has the same addresses there. */
  overflow: Engine | undefined = undefined;
  readonly #engines: Engines;
  readonly #views: Views;

  constructor(engines: Engines) {
    this.#engines = engines;
    this.engine = new Engine(engines.module(), SIZE);
    this.#views = new Views(this.engine.reader.memory.buffer, MAX_KEPT_VIEW);
    this.writer = new TapeWriter((end) => (this.moveTape(end) ? 1 : 0));
    this.leave();
  }

  /** A view of the message at `OUTPUT`. */
  message(size: number): Uint8Array {
    return this.#views.of(OUTPUT, size);
  }

  /**
   * Moves the tape to an ordinary engine with room up to `end`, if there is memory for that. To start
   * again there would be simpler, but it would call a value's getters and transforms twice.
   */
  moveTape(end: number): Engine | undefined {
    const isFirst = !this.overflow;
    this.overflow ??= this.#engines.acquire();
    const { overflow } = this;
    overflow.trim();
    if (!overflow.wasm.reserve(end)) return undefined;
    if (isFirst) overflow.reader.memory.set(this.engine.reader.memory.subarray(START, Math.min(end, OUTPUT)), START);
    this.writer.attach(overflow.reader);
    return overflow;
  }

  /** Ends a call that failed, or whose tape has moved. */
  leave(): void {
    if (this.overflow) this.#engines.release(this.overflow);
    this.overflow = undefined;
    this.isBusy = false;
    this.writer.attach(this.engine.reader, START + MAX_TAPE);
  }
}

const residents = /* @__PURE__ */ new WeakMap<Engines, Resident>();

export function residentOf(engines: Engines): Resident {
  const resident = residents.get(engines) ?? new Resident(engines);
  residents.set(engines, resident);
  return resident;
}

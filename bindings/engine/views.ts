import { MAX_SHORT_MESSAGE } from "../../assembly/engine/abi.js";

/** Views of encoded messages in one buffer. Making a view costs as much as encoding a short message does. */
export class Views {
  readonly #buffer: ArrayBufferLike;
  readonly #short = new Array<Uint8Array | undefined>(MAX_SHORT_MESSAGE + 1).fill(undefined);

  constructor(buffer: ArrayBufferLike) {
    this.#buffer = buffer;
  }

  /** Those of short messages are kept, so every short message must have the same `start`. */
  of(start: number, size: number): Uint8Array {
    if (size > MAX_SHORT_MESSAGE) return new Uint8Array(this.#buffer, start, size);
    this.#short[size] ??= new Uint8Array(this.#buffer, start, size);
    return this.#short[size];
  }
}

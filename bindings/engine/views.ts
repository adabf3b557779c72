/** Views of encoded messages in one buffer. Making a view costs as much as encoding a short message does. */
export class Views {
  readonly #buffer: ArrayBufferLike;
  readonly #short: (Uint8Array | undefined)[];

  /** A message is short up to `maxShort` bytes. */
  constructor(buffer: ArrayBufferLike, maxShort: number) {
    this.#short = new Array(maxShort + 1).fill(undefined);
    this.#buffer = buffer;
  }

  /** Those of short messages are kept, so every short message must have the same `start`. */
  of(start: number, size: number): Uint8Array {
    if (size >= this.#short.length) return new Uint8Array(this.#buffer, start, size);
    this.#short[size] ??= new Uint8Array(this.#buffer, start, size);
    return this.#short[size];
  }
}

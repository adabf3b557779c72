/**
 * A codec is in real use after this many messages or bytes. Until then the interpreter serves it, which
 * costs less than emitting would. The project's own tests change these.
 */
export const realUse = { messages: 1000, bytes: 64 << 10 };

/** Counts the use of a codec, and has its module emitted when that pays. */
export class FastPath {
  /** @internal */
  module: WebAssembly.Module | undefined = undefined;
  #messages = 0;
  #bytes = 0;
  /** It is tried once. */
  #emit: (() => Uint8Array<ArrayBuffer> | undefined) | undefined;

  /** `emit` gives the module's bytes, or nothing if there is to be none. */
  constructor(emit: (() => Uint8Array<ArrayBuffer> | undefined) | undefined) {
    this.#emit = emit;
  }

  /** Comes before each call's work, so that a first message that is large takes the fast path already. */
  prepare(bytes: number): this {
    const emit = this.#emit;
    if (!emit || (this.#messages < realUse.messages && this.#bytes + bytes < realUse.bytes)) return this;
    this.#emit = undefined;
    try {
      const binary = emit();
      this.module = binary && new WebAssembly.Module(binary);
    } catch {
      // A policy, a size limit or a lack of memory or stack. The interpreter gives the same results.
    }
    return this;
  }

  count(messages: number, bytes: number): void {
    if (!this.#emit) return;
    this.#messages += messages;
    this.#bytes += bytes;
  }
}

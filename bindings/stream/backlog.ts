/** A buffer that was grown for a large message is let go once less than this is waiting in it. */
const MAX_IDLE_CAPACITY = 1 << 20;

/** The start of a message whose end has not come yet. */
export class Backlog {
  length = 0;
  #buffer = new Uint8Array(0);

  get bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.length);
  }

  /** Doubling keeps the cost linear, however small the chunks. */
  append(bytes: Uint8Array): void {
    const length = this.length + bytes.length;
    if (length > this.#buffer.length) {
      const waiting = this.bytes;
      this.#buffer = new Uint8Array(Math.max(length, 2 * this.#buffer.length));
      this.#buffer.set(waiting);
    }
    this.#buffer.set(bytes, this.length);
    this.length = length;
  }

  /** Keeps just these bytes, which may be a part of `bytes`. */
  replace(bytes: Uint8Array): void {
    this.length = 0;
    if (this.#buffer.length > MAX_IDLE_CAPACITY) this.#buffer = new Uint8Array(0);
    this.append(bytes);
  }
}

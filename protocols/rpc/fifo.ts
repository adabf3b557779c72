/** First in, first out, in constant time. An array's own `shift` moves every item once the array is large. */
export class Fifo<T> {
  length = 0;
  /** A ring, whose size is a power of two. */
  #slots: (T | undefined)[] = [undefined];
  #first = 0;

  push(item: T): void {
    if (this.length === this.#slots.length) {
      const full = this.#slots;
      this.#slots = full.slice(this.#first).concat(full.slice(0, this.#first), new Array(full.length).fill(undefined));
      this.#first = 0;
    }
    this.#slots[(this.#first + this.length++) & (this.#slots.length - 1)] = item;
  }

  /** There must be an item. */
  shift(): T {
    const item = this.#slots[this.#first] as T;
    this.#slots[this.#first] = undefined;
    this.#first = (this.#first + 1) & (this.#slots.length - 1);
    this.length--;
    return item;
  }
}

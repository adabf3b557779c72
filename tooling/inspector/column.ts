/** A list of numbers in a typed array that grows. */
export class Column {
  length = 0;
  #items: Uint32Array | Float64Array;

  constructor(readonly type: Uint32ArrayConstructor | Float64ArrayConstructor) {
    this.#items = new type(1024);
  }

  at(index: number): number {
    return this.#items[index];
  }

  push(value: number): void {
    if (this.length === this.#items.length) {
      const larger = new this.type(2 * this.length);
      larger.set(this.#items);
      this.#items = larger;
    }
    this.#items[this.length++] = value;
  }
}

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

  /** For a list in rising order. -1 if the value is not in it. */
  indexOf(value: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#items[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low < this.length && this.#items[low] === value ? low : -1;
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

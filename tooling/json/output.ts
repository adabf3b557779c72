const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Text that is being written, as UTF-8. Joining millions of short strings costs twice as much as this. */
export class Output {
  length = 0;
  #bytes = new Uint8Array(1024);
  #capacity = 1024;

  /** One ASCII character. */
  put(code: number): void {
    this.#reserve(1)[this.length++] = code;
  }

  /** For short text that is known beforehand. */
  append(part: Uint8Array): void {
    const count = part.length;
    const bytes = this.#reserve(count);
    const start = this.length;
    for (let index = 0; index < count; index++) bytes[start + index] = part[index];
    this.length = start + count;
  }

  text(text: string): void {
    const bytes = this.#reserve(3 * text.length);
    let index = 0;
    for (; index < text.length && text.charCodeAt(index) < 0x80; index++) bytes[this.length++] = text.charCodeAt(index);
    if (index < text.length) this.length += encoder.encodeInto(text.slice(index), bytes.subarray(this.length)).written;
  }

  /** An integer below 2^32, in `count` digits, with a point before the last `decimals` of them. */
  digits(value: number, count: number = digitsIn(value), decimals = 0): void {
    const bytes = this.#reserve(count + 1);
    this.length += decimals ? count + 1 : count;
    for (let at = this.length, rest = value >>> 0, done = 1; done <= count; done++) {
      const next = (rest / 10) >>> 0;
      bytes[--at] = 48 + rest - 10 * next;
      if (done === decimals) bytes[--at] = 46;
      rest = next;
    }
  }

  /** Changes an ASCII character that has been written. */
  replace(at: number, code: number): void {
    this.#bytes[at] = code;
  }

  /** Takes back what was written from `start` on. */
  unwrite(start: number): string {
    const text = decoder.decode(this.#bytes.subarray(start, this.length));
    this.length = start;
    return text;
  }

  /** Whether the text from `start` on begins with `part`. */
  has(start: number, part: Uint8Array): boolean {
    return start + part.length <= this.length && part.every((byte, index) => this.#bytes[start + index] === byte);
  }

  copy(start: number, end: number): Uint8Array {
    return this.#bytes.slice(start, end);
  }

  #reserve(count: number): Uint8Array {
    if (this.length + count > this.#capacity) {
      const written = this.#bytes.subarray(0, this.length);
      this.#bytes = new Uint8Array(Math.max(2 * this.#capacity, this.length + count));
      this.#capacity = this.#bytes.length;
      this.#bytes.set(written);
    }
    return this.#bytes;
  }
}

export function digitsIn(value: number): number {
  let count = 1;
  for (let limit = 10; value >= limit; limit *= 10) count++;
  return count;
}

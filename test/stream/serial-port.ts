// The reading half of a Web Serial port, as https://wicg.github.io/serial/ describes it.

export class FakePort {
  isOpen = true;
  #stream = null;
  #isGone = false;
  /** What the device has sent and no stream has taken: chunks, and errors in their place among them. */
  #line = [];
  #wake = () => undefined;

  /** The stream is made on demand. It is forgotten when it is cancelled or fails. */
  get readable() {
    if (!this.#stream && this.isOpen && !this.#isGone) {
      const forget = () => {
        this.#stream = null;
      };
      const pull = async (controller) => {
        while (!this.#line.length) {
          await new Promise((resolve) => {
            this.#wake = resolve;
          });
        }
        if (this.#stream !== stream) return;
        const next = this.#line.shift();
        if (next instanceof Uint8Array) return controller.enqueue(next);
        this.#isGone = next.name === "NetworkError";
        controller.error(next);
        forget();
      };
      const stream = new ReadableStream({ type: "bytes", pull, cancel: forget }, { highWaterMark: 0 });
      this.#stream = stream;
    }
    return this.#stream;
  }

  /** Each part is bytes, or the name of an error. */
  receive(...parts) {
    for (const part of parts)
      this.#line.push(typeof part === "string" ? new DOMException("the line", part) : part.slice());
    this.#wake();
    return this;
  }

  async close() {
    // A stream that is locked refuses this.
    await this.#stream?.cancel();
    this.isOpen = false;
  }
}

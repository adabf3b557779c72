// A `SerialPort` that follows the steps of the Web Serial specification for `readable`, `writable` and `close()`.

import { setImmediate as nextTask } from "node:timers/promises";

export class FakeSerialPort {
  /** The device's side: it is given each write, and may return a promise to hold the write up. */
  onWrite = () => undefined;
  state = "closed";
  #readable = null;
  #writable = null;
  #isFatal = false;
  /** What the operating system has for the next read: bytes, or the name of an error. */
  #incoming = [];
  #wake = () => undefined;

  async open() {
    if (this.state !== "closed") throw new DOMException("The port is already open.", "InvalidStateError");
    this.state = "opened";
  }

  /** The device sends bytes, or the line has an error such as `ParityError`. `NetworkError` is an unplugged port. */
  receive(...events) {
    this.#incoming.push(...events);
    this.#wake();
  }

  get readable() {
    if (this.#readable || this.state !== "opened" || this.#isFatal) return this.#readable;
    let isCancelled = false;
    const pull = async (controller) => {
      while (!this.#incoming.length) await new Promise((resolve) => (this.#wake = resolve));
      await nextTask();
      if (isCancelled) return;
      const event = this.#incoming.shift();
      if (typeof event !== "string") return controller.enqueue(Uint8Array.from(event));
      this.#isFatal = event === "NetworkError";
      controller.error(new DOMException(this.#isFatal ? "The device has been lost." : "A line error.", event));
      this.#readable = null;
    };
    const cancel = async () => {
      isCancelled = true;
      this.#incoming = [];
      await nextTask();
      this.#readable = null;
    };
    this.#readable = new ReadableStream({ type: "bytes", pull, cancel }, { highWaterMark: 255 });
    return this.#readable;
  }

  get writable() {
    if (this.#writable || this.state !== "opened" || this.#isFatal) return this.#writable;
    const write = async (chunk, { signal }) => {
      const copy = Uint8Array.from(chunk);
      await nextTask();
      if (this.#isFatal) {
        this.#writable = null;
        throw new DOMException("The device has been lost.", "NetworkError");
      }
      await new Promise((resolve) => {
        signal.onabort = resolve;
        Promise.resolve(this.onWrite(copy)).then(resolve);
      });
      signal.throwIfAborted();
    };
    const finish = async () => {
      await nextTask();
      this.#writable = null;
    };
    const strategy = new ByteLengthQueuingStrategy({ highWaterMark: 255 });
    this.#writable = new WritableStream({ write, close: finish, abort: finish }, strategy);
    return this.#writable;
  }

  /** A stream that is locked rejects with a `TypeError`, and the port stays open. */
  async close() {
    if (this.state !== "opened") throw new DOMException("The port is already closed.", "InvalidStateError");
    await Promise.all([this.#readable?.cancel(), this.#writable?.abort()]);
    this.state = "closed";
    this.#isFatal = false;
  }
}

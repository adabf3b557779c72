import { Fifo } from "./fifo.js";

/** A topic's messages, as they come. Leaving the loop over it unsubscribes. It ends when the link does. */
export interface Subscription<T> extends AsyncIterableIterator<T> {
  /** How many messages were dropped, oldest first, because the queue was full. */
  readonly missed: number;
}

export interface SubscribeOptions {
  /** The most messages that wait to be read. Default: 1,024. */
  capacity?: number | undefined;
  /** Called before the first message after a gap, with the size of that gap. */
  onMissed?: ((count: number) => void) | undefined;
  /** Ends the subscription. */
  signal?: AbortSignal | undefined;
}

/** A message whose value is made only when it is read. */
export class Deferred<T> {
  constructor(readonly make: () => T) {}
}

export class Queue<T> implements Subscription<T> {
  missed = 0;
  #told = 0;
  #isEnded = false;
  #failure: Error | undefined;
  #messages = new Fifo<T | Deferred<T>>();
  readonly #readers = new Fifo<(result: IteratorResult<T> | Promise<IteratorResult<T>>) => void>();

  constructor(
    private readonly capacity: number,
    private readonly onMissed: SubscribeOptions["onMissed"],
    private readonly onEnd: () => void,
  ) {}

  push(message: T | Deferred<T>): void {
    if (this.#readers.length) {
      const result = resultOf(message);
      this.#readers.shift()(result);
      return;
    }
    this.#messages.push(message);
    if (this.#messages.length <= this.capacity) return;
    this.#messages.shift();
    this.missed++;
  }

  /** What is waiting can still be read. After that, one read rejects with `failure`, if there is one. */
  end(failure?: Error): void {
    this.#isEnded = true;
    this.#failure ??= failure;
    this.onEnd();
    while (this.#readers.length) this.#readers.shift()(this.#last());
  }

  async next(): Promise<IteratorResult<T>> {
    const gap = this.missed - this.#told;
    this.#told = this.missed;
    if (gap) this.onMissed?.(gap);
    if (this.#messages.length) return resultOf(this.#messages.shift());
    return this.#isEnded ? this.#last() : new Promise((resolve) => this.#readers.push(resolve));
  }

  async return(): Promise<IteratorResult<T>> {
    this.#messages = new Fifo();
    this.#failure = undefined;
    this.end();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #last(): IteratorResult<T> | Promise<never> {
    const failure = this.#failure;
    this.#failure = undefined;
    return failure ? Promise.reject(failure) : { done: true, value: undefined };
  }
}

function resultOf<T>(message: T | Deferred<T>): IteratorResult<T> {
  return { done: false, value: message instanceof Deferred ? message.make() : message };
}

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

export class Queue<T> implements Subscription<T> {
  missed = 0;
  #told = 0;
  #isEnded = false;
  readonly #messages: T[] = [];
  readonly #readers: ((result: IteratorResult<T>) => void)[] = [];

  constructor(
    private readonly capacity: number,
    private readonly onMissed: SubscribeOptions["onMissed"],
    private readonly onEnd: () => void,
  ) {}

  push(value: T): void {
    const reader = this.#readers.shift();
    if (reader) reader({ done: false, value });
    else if (this.#messages.push(value) > this.capacity) this.missed += this.#messages.splice(0, 1).length;
  }

  /** What is waiting can still be read. */
  end(): void {
    this.#isEnded = true;
    this.onEnd();
    for (const reader of this.#readers.splice(0)) reader({ done: true, value: undefined });
  }

  async next(): Promise<IteratorResult<T>> {
    const gap = this.missed - this.#told;
    this.#told = this.missed;
    if (gap) this.onMissed?.(gap);
    if (this.#messages.length) return { done: false, value: this.#messages.shift() as T };
    return this.#isEnded ? { done: true, value: undefined } : new Promise((resolve) => this.#readers.push(resolve));
  }

  async return(): Promise<IteratorResult<T>> {
    this.#messages.length = 0;
    this.end();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

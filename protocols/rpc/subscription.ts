import { addAbortListener, removeAbortListener } from "../../bindings/abort.js";
import { checkArgument, checkKeys } from "../../bindings/arguments.js";
import type { Schema } from "../../bindings/schema/types.js";
import type { Link } from "../link/link.js";
import { type Bodies, HEAVY } from "./bodies.js";
import type { Listener } from "./claims.js";
import type { Topic } from "./definitions.js";
import { Fifo } from "./fifo.js";
import type { Frame } from "./frame.js";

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

/** What a subscription needs of its client. */
interface Subscriber {
  link: Link<Frame>;
  listeners: Set<Listener>;
  bodies: Bodies;
}

export function subscribe<Message>(
  { link, listeners, bodies }: Subscriber,
  topic: Topic<Message>,
  given: SubscribeOptions = {},
): Subscription<Message> {
  checkArgument(!!topic?.key, "the first argument of subscribe", "a topic", topic);
  checkKeys(given, "options", ["capacity", "onMissed", "signal"]);
  const { capacity = 1024, onMissed, signal } = given;
  checkArgument(capacity >= 1, "capacity", "1 or more", capacity);
  const end = (): void => queue.end();
  const queue = new Queue<Message>(capacity, onMissed, () => {
    listeners.delete(listener);
    removeAbortListener(signal, end);
  });
  const listener: Listener = {
    kind: "topic",
    path: topic.path,
    key: topic.key,
    codec: () => bodies.codecFor(topic.message),
    take(body) {
      try {
        queue.push(messageFrom(bodies, topic.message, body));
      } catch {
        link.drop();
      }
    },
    fail: (error) => queue.end(error),
    end,
  };
  listeners.add(listener);
  addAbortListener(signal, end);
  if (link.ending || signal?.aborted) end();
  return queue;
}

/** A heavy message is checked now, but waits as its bytes. */
function messageFrom<Message>(bodies: Bodies, schema: Schema<Message>, body: Uint8Array): Message | Deferred<Message> {
  const message = bodies.decodeIfLight(schema, body);
  if (message !== HEAVY) return message;
  const { decode } = bodies.codecFor(schema);
  const copy = new Uint8Array(body);
  decode(copy);
  return new Deferred(() => decode(copy));
}

/** A message whose value is made only when it is read. */
class Deferred<T> {
  constructor(readonly make: () => T) {}
}

class Queue<T> implements Subscription<T> {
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

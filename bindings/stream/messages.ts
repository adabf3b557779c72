import { addAbortListener, removeAbortListener, unlessAborted } from "../abort.js";
import { checkArgument, checkKeys, checkOnError } from "../arguments.js";
import { type Codec, planOf } from "../codec.js";
import { gatherer } from "./accumulator.js";
import { reportLineError } from "./line-error.js";
import type { OnError, Received } from "./received.js";
import { type ByteSource, chunksOf, LineError } from "./source.js";

interface MessagesOptions {
  /** Takes each bad message, in its place among the good ones. Without it, the first one ends the loop by throwing. */
  onError?: OnError | undefined;
  /** Ends the loop, which throws the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** A larger chunk is decoded in parts of this size, so that its values are not all alive at once. */
const MAX_PART = 16 << 10;

/**
 * The messages of a stream, an iterable of chunks or an open Web Serial port. Leaving the loop releases the source.
 *
 * This is not an async generator, which would cost several promises for each message.
 */
export function messages<T>(
  codec: Codec<unknown, never, T>,
  source: ByteSource,
  options: MessagesOptions = {},
): AsyncIterableIterator<T> {
  const plan = planOf(codec);
  checkKeys(options, "options", ["onError", "signal"]);
  const { onError, signal } = options;
  checkOnError(onError);
  checkArgument(
    signal === undefined || typeof signal?.throwIfAborted === "function",
    "signal",
    "an AbortSignal",
    signal,
  );
  const gathering = gatherer<T>(plan);
  const chunks = chunksOf(source);

  let batch: Received<T>[] = [];
  let index = 0;
  /** The part of the last chunk that is not decoded yet. */
  let unread: Uint8Array = new Uint8Array(0);
  /** Set when `batch` is the last. It holds what the source threw, if it did. */
  let ending: { thrown?: unknown } | undefined;
  let isDone = false;
  /** The call of `next` that is waiting, behind which others queue. */
  let waiting: Promise<IteratorResult<T>> | undefined;

  function next(): Promise<IteratorResult<T>> {
    if (waiting) return waiting.then(next, next);
    const received = index < batch.length ? batch[index] : undefined;
    if (received?.ok) {
      index++;
      return Promise.resolve({ done: false, value: received.value });
    }
    waiting = advance().finally(() => {
      waiting = undefined;
    });
    return waiting;
  }

  async function advance(): Promise<IteratorResult<T>> {
    try {
      while (!isDone) {
        signal?.throwIfAborted();
        addAbortListener(signal, abort);
        const received = batch[index++];
        if (received?.ok) return { done: false, value: received.value };
        if (received && !onError) throw received.error;
        if (received) await unlessAborted(onError?.(received.error, received.bytes ?? new Uint8Array(0)), signal);
        else if (!ending) await refill();
        else if ("thrown" in ending) throw ending.thrown;
        else break;
      }
    } catch (error) {
      await finish(error);
      throw error;
    }
    return finish();
  }

  async function refill(): Promise<void> {
    let chunk: Uint8Array | LineError | undefined = unread;
    try {
      if (!unread.length) chunk = await chunks.read();
    } catch (thrown) {
      if (!onError) throw thrown;
      // The last words of a device that crashed have no terminator, so they are reported first.
      [chunk, ending] = [undefined, { thrown }];
    }
    if (isDone || signal?.aborted) return;
    index = 0;
    if (chunk instanceof LineError) {
      batch = [reportLineError(gathering, chunk.cause)];
    } else if (chunk) {
      batch = gathering.feed(chunk.subarray(0, MAX_PART));
      unread = chunk.subarray(MAX_PART);
    } else {
      batch = gathering.end();
    }
    if (!chunk || gathering.isLost()) ending ??= {};
  }

  function abort(): void {
    batch = [];
    void chunks.release(signal?.reason);
  }

  async function finish(reason?: unknown): Promise<IteratorResult<T>> {
    isDone = true;
    batch = [];
    removeAbortListener(signal, abort);
    await chunks.release(reason);
    return { done: true, value: undefined };
  }

  const iterator: AsyncIterableIterator<T> = { next, return: () => finish(), [Symbol.asyncIterator]: () => iterator };
  return iterator;
}

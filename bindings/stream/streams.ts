import { checkArgument, checkKeys, checkOnError } from "../arguments.js";
import type { Codec } from "../codec.js";
import type { PostcardError } from "../errors.js";
import type { Received } from "./received.js";

export interface DecodeStreamOptions {
  /** Takes each bad message, in its place among the good ones. Without it, the first errors the stream. */
  onError?: ((error: PostcardError) => void) | undefined;
}

/** A stream's queue is slow to take from when it is long. */
const MAX_QUEUED = 256;

/** Turns chunks of bytes, cut anywhere, into messages. It takes a chunk when the last one's messages are read. */
export function decodeStream<T>(
  codec: Codec<unknown, never, T>,
  options: DecodeStreamOptions = {},
): TransformStream<Uint8Array, T> {
  checkCodec(codec);
  checkKeys(options, "options", ["onError"]);
  const { onError } = options;
  checkOnError(onError);
  const accumulator = codec.accumulator();
  const stream = new TransformStream<Uint8Array, Received<T>[]>({
    transform: (chunk, controller) => controller.enqueue(accumulator.feed(chunk)),
    flush: (controller) => controller.enqueue(accumulator.end()),
  });

  // An error empties a stream's queue, which would lose the good messages before a bad one. So a
  // second stream hands them out, and meets each error only when its queue is empty.
  const batches = stream.readable.getReader();
  let batch: Received<T>[] = [];
  let next = 0;
  const source: UnderlyingDefaultSource<T> = {
    async pull(controller) {
      for (let queued = 0; queued < MAX_QUEUED; ) {
        const received = batch[next];
        if (received?.ok) {
          controller.enqueue(received.value);
          queued++;
          next++;
        } else if (queued) {
          break;
        } else if (received) {
          next++;
          try {
            if (!onError) throw received.error;
            onError(received.error);
          } catch (error) {
            await batches.cancel(error);
            throw error;
          }
        } else {
          const { done, value } = await batches.read();
          if (done) return controller.close();
          [batch, next] = [value, 0];
        }
      }
    },
    cancel: (reason) => batches.cancel(reason),
  };
  const readable = new ReadableStream(source, { highWaterMark: 0 });
  return Object.defineProperty(stream, "readable", { value: readable }) as unknown as TransformStream<Uint8Array, T>;
}

/** Turns each message into one chunk of bytes. A value that cannot be encoded errors the stream. */
export function encodeStream<T, In = never>(codec: Codec<T, In, unknown>): TransformStream<T | In, Uint8Array> {
  checkCodec(codec);
  const { terminator } = codec;
  return new TransformStream({
    transform(value, controller) {
      const message = codec.encode(value);
      if (terminator === undefined) return controller.enqueue(message);
      const line = new Uint8Array(message.length + 1).fill(terminator, -1);
      line.set(message);
      controller.enqueue(line);
    },
  });
}

function checkCodec(codec: Codec<unknown>): void {
  checkArgument(typeof codec?.accumulator === "function", "codec", "a codec, as p.codec makes of a schema", codec);
}

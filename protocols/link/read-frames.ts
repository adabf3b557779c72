// Chunks of bytes to frames.

import { type Chunks, LineError } from "../../bindings/stream/source.js";
import { readShortcuts, type Vouch } from "./shortcuts.js";

/** Finds the frames in chunks of bytes. */
export interface Splitter {
  /** The frames that this chunk completes. */
  split(chunk: Uint8Array, vouch: Vouch): Uint8Array[];
  /** Bytes were lost on the line. */
  gap(error: LineError): void;
  /** Set once no later frame can be found. The stream fails with it, after the frames that came before. */
  readonly failure?: Error | undefined;
}

/** `onCancel` runs before the source is cancelled. */
export function framesFrom(
  chunks: Chunks,
  splitter: Splitter,
  onCancel: (reason: unknown) => void,
): ReadableStream<Uint8Array> {
  // The first read locks the source. From then on nobody else can take it, and cancelling reaches it.
  let first: ReturnType<Chunks["read"]> | undefined = chunks.read();
  first.catch(() => undefined);
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let isCancelled = false;

  async function read(vouch: Vouch): Promise<Uint8Array[] | undefined> {
    try {
      for (;;) {
        if (splitter.failure) throw splitter.failure;
        const chunk = await (first ?? chunks.read());
        if (!chunk) break;
        first = undefined;
        if (chunk instanceof LineError) splitter.gap(chunk);
        else {
          const frames = splitter.split(chunk, vouch);
          if (frames.length) return frames;
        }
      }
    } catch (error) {
      chunks.release();
      throw error;
    }
    chunks.release();
    if (!isCancelled) controller.close();
    return undefined;
  }

  const stream: ReadableStream<Uint8Array> = new ReadableStream(
    {
      start(given) {
        controller = given;
      },
      async pull() {
        readShortcuts.delete(stream);
        for (const frame of (await read(() => false)) ?? []) controller.enqueue(frame);
      },
      cancel(reason) {
        isCancelled = true;
        onCancel(reason);
        return chunks.release(reason);
      },
    },
    { highWaterMark: 0 },
  );
  readShortcuts.set(stream, read);
  return stream;
}

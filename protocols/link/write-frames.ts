// Frames to writes of bytes.

import { nextTask } from "../../bindings/next-task.js";
import { Backlog } from "../../bindings/stream/backlog.js";
import { writeShortcuts } from "./shortcuts.js";

/**
 * Frames that are written in one task go out together, up to about this many bytes or writes.
 * A frame in a batch can no longer be withdrawn, and a link of small writes is a slow one.
 */
const BATCH_BYTES = 16 << 10;
const BATCH_WRITES = 16;

/** The stream takes this many frames without a wait for each. */
const QUEUED = 256;

const NOTHING = /* @__PURE__ */ new Uint8Array(0);

/** How frames lie in a stream of bytes. */
export interface Joiner {
  append(frame: Uint8Array, to: Backlog): void;
  /** What goes before the first frame. */
  preamble?: Uint8Array;
  /** The most bytes in one write. Default: no limit. */
  maxWrite?: number;
}

export function framesTo(
  writer: WritableStreamDefaultWriter<Uint8Array>,
  { append, preamble = NOTHING, maxWrite = Infinity }: Joiner,
): WritableStream<Uint8Array> {
  const room = Math.min(BATCH_BYTES, BATCH_WRITES * maxWrite);
  const batch = new Backlog();
  batch.append(preamble);
  let controller: WritableStreamDefaultController;
  let flushing: Promise<void> | undefined;

  async function flush(): Promise<void> {
    await nextTask();
    while (batch.length) {
      const bytes = batch.bytes.slice();
      batch.replace(NOTHING);
      if (bytes.length <= maxWrite) await writer.write(bytes);
      else for (let at = 0; at < bytes.length; at += maxWrite) await writer.write(bytes.slice(at, at + maxWrite));
    }
    flushing = undefined;
  }

  function write(frame: Uint8Array): Promise<void> | undefined {
    append(frame, batch);
    flushing ??= flush().catch((error) => controller.error(error));
    return batch.length > room ? flushing : undefined;
  }

  const stream: WritableStream<Uint8Array> = new WritableStream(
    {
      start(given) {
        controller = given;
      },
      write,
      async close() {
        writeShortcuts.delete(stream);
        await flushing;
        await writer.close().finally(() => writer.releaseLock());
      },
      abort: (reason) => writer.abort(reason),
    },
    {
      highWaterMark: QUEUED,
      // Unlike `write`, this runs as soon as the stream is given a frame.
      size() {
        writeShortcuts.delete(stream);
        return 1;
      },
    },
  );
  writeShortcuts.set(stream, write);
  return stream;
}

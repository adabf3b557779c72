import { type Bytes, viewOf } from "../../../bindings/bytes.js";
import { nextTask } from "../../../bindings/next-task.js";
import { checkArgument, checkKeys } from "../../../bindings/options.js";
import { Backlog } from "../../../bindings/stream/backlog.js";
import type { Transport } from "../link.js";
import { stuff, unstuff } from "./cobs.js";

/** Node's and the web's stream types differ in ways that do not matter here. */
export interface ByteStreams {
  readable: { getReader(): unknown };
  writable: { getWriter(): unknown };
}

export interface ByteOptions {
  /** A longer frame is noise. Default: 1 MiB. */
  maxBytes?: number | undefined;
}

/** Frames that are written in one task go out in one write, up to about this size. */
const BATCH = 16 << 10;

/** The stream takes this many frames without a wait for each. Like a batch, they can no longer be withdrawn. */
const QUEUED = 256;

/** COBS frames over any stream of bytes: a serial port, a TCP socket, a BLE UART. */
export function overBytes(streams: ByteStreams, options: ByteOptions = {}): Transport {
  checkArgument(
    !!streams?.readable?.getReader && !!streams.writable?.getWriter,
    "the streams",
    "web streams, as Duplex.toWeb makes",
    streams,
  );
  checkKeys(options, "options", ["maxBytes"]);
  const { maxBytes = 1 << 20 } = options;
  const transport = { dropped: 0 };
  const reader = streams.readable.getReader() as ReadableStreamDefaultReader<Bytes>;
  const writer = streams.writable.getWriter() as WritableStreamDefaultWriter<Uint8Array>;
  // Web Serial cannot close a port whose streams are locked, and a write that is stuck would keep its lock.
  const release = (reason: unknown): Promise<void> => {
    writer.abort(reason).catch(() => undefined);
    writer.releaseLock();
    return reader.cancel(reason).finally(() => reader.releaseLock());
  };
  return Object.assign(transport, {
    readable: framesFrom(reader, maxBytes, () => transport.dropped++, release),
    writable: framesTo(writer),
  });
}

function framesFrom(
  reader: ReadableStreamDefaultReader<Bytes>,
  maxBytes: number,
  onNoise: () => void,
  cancel: (reason: unknown) => Promise<void>,
): ReadableStream<Uint8Array> {
  const backlog = new Backlog();
  let isTooLong = false;

  function* framesIn(chunk: Uint8Array): Generator<Uint8Array> {
    for (let start = 0; start < chunk.length; ) {
      const zero = chunk.indexOf(0, start);
      const part = chunk.subarray(start, zero < 0 ? undefined : zero);
      start += part.length + 1;
      isTooLong ||= backlog.length + part.length > maxBytes;
      if (!isTooLong && (zero < 0 || backlog.length)) backlog.append(part);
      if (zero < 0) return;
      const stuffed = backlog.length ? backlog.bytes : part;
      const frame = isTooLong ? undefined : unstuff(stuffed);
      if (frame) yield frame;
      else if (isTooLong || stuffed.length) onNoise();
      if (backlog.length) backlog.replace(new Uint8Array(0));
      isTooLong = false;
    }
  }

  return new ReadableStream(
    {
      async pull(controller) {
        for (let count = 0; !count; ) {
          const { done, value } = await reader.read();
          if (done) {
            reader.releaseLock();
            return controller.close();
          }
          for (const frame of framesIn(viewOf(value))) {
            controller.enqueue(frame);
            count++;
          }
        }
      },
      cancel,
    },
    { highWaterMark: 0 },
  );
}

function framesTo(writer: WritableStreamDefaultWriter<Uint8Array>): WritableStream<Uint8Array> {
  const batch = new Backlog();
  let flushing: Promise<void> | undefined;

  async function flush(): Promise<void> {
    await nextTask();
    while (batch.length) {
      const bytes = batch.bytes.slice();
      batch.replace(new Uint8Array(0));
      await writer.write(bytes);
    }
    flushing = undefined;
  }

  return new WritableStream(
    {
      write(frame, controller) {
        batch.append(stuff(frame));
        flushing ??= flush().catch((error) => controller.error(error));
        return batch.length > BATCH ? flushing : undefined;
      },
      async close() {
        await flushing;
        await writer.close().finally(() => writer.releaseLock());
      },
      abort: (reason) => writer.abort(reason),
    },
    { highWaterMark: QUEUED },
  );
}

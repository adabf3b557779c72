// Reads chunks of bytes from whatever a host offers, in one way.

import { checkArgument } from "../arguments.js";
import { type Bytes, viewOf } from "../bytes.js";
import { unlessStuck } from "../unless-stuck.js";
import { tagOf } from "../wording.js";

/** A web `ReadableStream`. Node's type for it and the DOM's differ in ways that do not matter here. */
export interface WebStream {
  getReader(): unknown;
}

/** A Web Serial port. Its stream is replaced after a line error, and is `null` while the port is closed. */
export interface Port {
  readonly readable: WebStream | null;
}

export type ByteSource = WebStream | Port | AsyncIterable<Bytes> | Iterable<Bytes> | Bytes;

/** Bytes were damaged or lost on the line, and the port reads on. `cause` is the port's own error. */
export class LineError {
  constructor(readonly cause: Error) {}
}

export interface Chunks {
  /** One call at a time. It gives `undefined` at the end and after `release`, and throws if the source fails. */
  read(): Promise<Uint8Array | LineError | undefined>;
  /** Cancels the source and unlocks it, so that a port can be closed. It never rejects, and may be called again. */
  release(reason?: unknown): Promise<void>;
}

/** As `Chunks`, but a `read` that is waiting need not notice `release`. */
interface Reader {
  read: Chunks["read"];
  release(reason: unknown, isReading: boolean): Promise<unknown>;
}

/** The errors after which Web Serial has a new stream. */
const LINE_ERRORS = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];

/** The source is not locked or started until the first `read`. */
export function chunksOf(source: ByteSource): Chunks {
  const reader = readerOf(source);
  let released: Promise<void> | undefined;
  let endRead: ((end: undefined) => void) | undefined;

  return {
    async read() {
      if (released) return undefined;
      try {
        return await new Promise((resolve, reject) => {
          endRead = resolve;
          reader.read().then(resolve, reject);
        });
      } finally {
        endRead = undefined;
      }
    },
    release(reason) {
      endRead?.(undefined);
      released ??= unlessStuck(reader.release(reason, !!endRead));
      return released;
    },
  };
}

function readerOf(source: ByteSource): Reader {
  const expected = "a stream or an iterable of bytes, or an open Web Serial port";
  checkArgument(typeof source === "object" && source !== null, "the source", expected, source);
  if (ArrayBuffer.isView(source) || tagOf(source).endsWith("ArrayBuffer")) return iterating([source as Bytes]);
  if ("getReader" in source) return streaming({ readable: source });
  if (Symbol.asyncIterator in source || Symbol.iterator in source) return iterating(source);
  const { readable } = source as Port;
  checkArgument(readable !== null, "the port's readable", "a stream, which it is after port.open()", readable);
  checkArgument(typeof readable?.getReader === "function", "the source", expected, source);
  return streaming(source as Port);
}

function streaming(port: Port): Reader {
  let stream: WebStream | null = null;
  let reader: ReadableStreamDefaultReader<Bytes> | undefined;
  return {
    async read() {
      if (!reader) {
        stream = port.readable;
        reader = stream?.getReader() as typeof reader;
      }
      const own = reader;
      if (!own) return undefined;
      try {
        const { done, value } = await own.read();
        return done ? undefined : viewOf(value);
      } catch (error) {
        if (!LINE_ERRORS.includes((error as Error)?.name)) throw error;
        own.releaseLock();
        reader = undefined;
        if (!port.readable || port.readable === stream) throw error;
        return new LineError(error as Error);
      }
    },
    async release(reason) {
      const own = reader ?? (port.readable?.getReader() as typeof reader);
      // Cancelling ends a waiting read at once, so the lock can go without a wait for the source.
      const cancelled = own?.cancel(reason);
      own?.releaseLock();
      await cancelled;
    },
  };
}

function iterating(source: AsyncIterable<Bytes> | Iterable<Bytes>): Reader {
  let iterator: AsyncIterator<Bytes> | Iterator<Bytes> | undefined;
  return {
    async read() {
      iterator ??= Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
      const { done, value } = await iterator.next();
      return done ? undefined : viewOf(value);
    },
    async release(_, isReading) {
      const returned = Promise.resolve(iterator?.return?.());
      if (iterator && !isReading) return returned;
      // `return` waits behind a `next`, perhaps for ever, and does nothing before the first.
      // A Node stream can be told directly.
      returned.catch(() => undefined);
      (source as { destroy?(): void }).destroy?.();
      return undefined;
    },
  };
}

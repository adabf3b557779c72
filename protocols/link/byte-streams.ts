import { checkArgument } from "../../bindings/arguments.js";
import { type ByteSource, chunksOf, type WebStream } from "../../bindings/stream/source.js";
import type { Transport } from "./link.js";
import { framesFrom, type Splitter } from "./read-frames.js";
import { framesTo, type Joiner } from "./write-frames.js";

/** Neither is `null` at the start. A Web Serial port's `readable` is replaced after a line error. */
export interface Ends {
  readonly readable: WebStream | AsyncIterable<Uint8Array> | null;
  readonly writable: { getWriter(): unknown } | null;
}

/** Locks two streams of bytes, and gives two streams of frames. */
export function framesOver(ends: Ends, splitter: Splitter, joiner: Joiner): Transport {
  const { readable, writable } = ends;
  for (const [name, stream] of Object.entries({ readable, writable })) {
    const expected = "unlocked; close the client or release the reader or writer that has it";
    checkArgument(!(stream as { locked?: boolean }).locked, `the link's ${name}`, expected, stream);
  }

  const writer = writable?.getWriter() as WritableStreamDefaultWriter<Uint8Array>;
  // Only `readable` is passed on, since a link that is also iterable would be read as that.
  const port = {
    get readable() {
      return ends.readable;
    },
  };
  const chunks = chunksOf((readable && "getReader" in readable ? port : readable) as ByteSource);
  // Web Serial cannot close a port whose streams are locked, and a write that is stuck would keep its lock.
  const releaseWriter = (reason: unknown): void => {
    writer.abort(reason).catch(() => undefined);
    writer.releaseLock();
  };
  return { readable: framesFrom(chunks, splitter, releaseWriter), writable: framesTo(writer, joiner) };
}

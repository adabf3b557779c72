import { checkArgument, checkKeys } from "../../../bindings/options.js";
import { chunksOf, type Port } from "../../../bindings/stream/source.js";
import type { Transport } from "../link.js";
import { dropCounter } from "./drops.js";
import { framesFrom } from "./read-frames.js";
import { framesTo } from "./write-frames.js";

/** Two web streams, or a Web Serial port, whose streams are `null` until it is open. */
export interface ByteStreams extends Port {
  readonly writable: { getWriter(): unknown } | null;
}

export interface ByteOptions {
  /** A longer frame is dropped. Default: 1 MiB. */
  maxBytes?: number | undefined;
  /** The most bytes in one write. Default: no limit. */
  maxWrite?: number | undefined;
}

/** COBS frames over any stream of bytes: a serial port, a TCP socket, a pipe. */
export function overBytes(link: ByteStreams, options: ByteOptions = {}): Transport {
  checkArgument(link?.readable !== null, "the port's readable", "a stream, which it is after port.open()", null);
  checkArgument(
    !!link?.readable?.getReader && !!link.writable?.getWriter,
    "the streams",
    "web streams, as Duplex.toWeb makes",
    link,
  );
  checkKeys(options, "options", ["maxBytes", "maxWrite"]);
  const { maxBytes = 1 << 20, maxWrite = Infinity } = options;
  for (const [name, size] of Object.entries({ maxBytes, maxWrite }))
    checkArgument((Number.isInteger(size) || size === Infinity) && size >= 1, name, "an integer from 1 up", size);
  for (const [name, stream] of Object.entries({ readable: link.readable, writable: link.writable })) {
    const expected = "unlocked; close the client or release the reader or writer that has it";
    checkArgument(!(stream as { locked?: boolean }).locked, `the link's ${name}`, expected, stream);
  }

  const writer = link.writable.getWriter() as WritableStreamDefaultWriter<Uint8Array>;
  // Only `readable` is passed on, since a link that is also iterable would be read as that.
  const chunks = chunksOf({
    get readable() {
      return link.readable;
    },
  });
  const { counts, onDrop } = dropCounter();
  // Web Serial cannot close a port whose streams are locked, and a write that is stuck would keep its lock.
  const releaseWriter = (reason: unknown): void => {
    writer.abort(reason).catch(() => undefined);
    writer.releaseLock();
  };
  return Object.assign(counts, {
    readable: framesFrom(chunks, maxBytes, onDrop, releaseWriter),
    writable: framesTo(writer, maxWrite),
  });
}

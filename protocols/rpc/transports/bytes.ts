import { checkArgument, checkKeys, checkSize } from "../../../bindings/arguments.js";
import type { Port } from "../../../bindings/stream/source.js";
import { framesOver } from "../../link/byte-streams.js";
import type { Transport } from "../../link/link.js";
import { stuff } from "./cobs.js";
import { CobsSplitter } from "./cobs-splitter.js";
import { dropCounter } from "./drops.js";

/** Two web streams, or a Web Serial port, whose streams are `null` until it is open. */
interface ByteStreams extends Port {
  readonly writable: { getWriter(): unknown } | null;
}

interface ByteOptions {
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
  checkSize(maxBytes, "maxBytes", 1);
  checkSize(maxWrite, "maxWrite", 1);

  const { counts, onDrop } = dropCounter();
  // The other side may hold half a frame from before, which would spoil the first. A zero ends it.
  const joiner = { append: stuff, preamble: Uint8Array.of(0), maxWrite };
  return Object.assign(counts, framesOver(link, new CobsSplitter(maxBytes, onDrop), joiner));
}

// Web and Node streams of bytes, as a transport of MessagePack values.

import { checkArgument } from "../../bindings/arguments.js";
import type { Limits } from "../../bindings/limits.js";
import type { WebStream } from "../../bindings/stream/source.js";
import { type Ends, framesOver } from "../link/byte-streams.js";
import type { Transport } from "../link/link.js";
import { ValueSplitter } from "./splitter.js";

/** What is used of Node's `Writable`. */
interface NodeWritable {
  write(chunk: Uint8Array, done: (error?: Error | null) => void): unknown;
  end(done: () => void): unknown;
  destroy(): unknown;
  on(event: "error", listener: (error: Error) => void): unknown;
}

/** Two streams, each of the web's kind or Node's; an open Web Serial port; or a Node `Duplex`, such as a socket. */
export type Streams = StreamPair | (NodeWritable & AsyncIterable<Uint8Array>);

interface StreamPair {
  readonly readable: WebStream | AsyncIterable<Uint8Array> | null;
  readonly writable: { getWriter(): unknown } | NodeWritable | null;
}

export function transportOver(streams: Streams, limits: Partial<Limits> | undefined): Transport {
  const pair = (has(streams, "write") ? { readable: streams, writable: streams } : streams) as StreamPair;
  const [readable, writable] = [pair?.readable, pair?.writable];
  const expected = "a web or Node stream of bytes, as in peer({ readable: child.stdout, writable: child.stdin })";
  checkArgument(has(readable, "getReader") || has(readable, Symbol.asyncIterator), "readable", expected, readable);
  checkArgument(has(writable, "getWriter") || has(writable, "write"), "writable", expected, writable);
  const ends = has(writable, "getWriter") ? pair : { readable, writable: webStreamTo(writable as NodeWritable) };
  return framesOver(ends as Ends, new ValueSplitter(limits), { append: (frame, to) => to.append(frame) });
}

function has(object: unknown, method: string | symbol): boolean {
  return typeof (object as Record<string | symbol, unknown> | undefined)?.[method] === "function";
}

/** `Writable.toWeb` would need an import that browsers lack. */
function webStreamTo(stream: NodeWritable): WritableStream<Uint8Array> {
  return new WritableStream({
    // The listener stays for good, since an error with none, such as a late EPIPE, ends the process.
    start: (controller) => void stream.on("error", (error) => controller.error(error)),
    write: (chunk) =>
      new Promise((resolve, reject) => stream.write(chunk, (error) => (error ? reject(error) : resolve()))),
    close: () => new Promise((resolve) => stream.end(() => resolve())),
    abort: () => void stream.destroy(),
  });
}

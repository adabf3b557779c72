import * as rpc from "postcard-wasm/rpc";
import { onTestFinished } from "vitest";
import { bytes, hex } from "../hex.js";
import { pair } from "./pair.js";

export function connect(server, options) {
  const [near, far] = pair();
  server.serve(far);
  const client = rpc.client(near, options);
  onTestFinished(client.close);
  return client;
}

/** A client whose device is the test itself. */
export function byHand(options) {
  const [near, far] = pair();
  const [reader, writer] = [far.readable.getReader(), far.writable.getWriter()];
  return {
    client: rpc.client(near, options),
    heard: async () => hex((await reader.read()).value),
    say: (frame) => writer.write(bytes(frame)),
    writer,
  };
}

/** Puts a server at the far end of a line of bytes. What it sends goes to `send`, and the result takes what it gets. */
export function serveBytes(server, send) {
  const { readable, writable } = new TransformStream();
  server.serve(rpc.overBytes({ readable, writable: new WritableStream({ write: send }) }));
  const writer = writable.getWriter();
  return (chunk) => void writer.write(chunk);
}

// Gives damaged messages and headers to msgpack-rpc and to HTTP. Each must end in one of its own errors, or in a value.

import { equal, ok } from "node:assert";
import { PostcardError } from "postcard-wasm";
import { HttpError, negotiate } from "postcard-wasm/http";
import * as msgpack from "postcard-wasm/msgpack";
import { LinkError, peer, RemoteError } from "postcard-wasm/msgpack-rpc";
import { bytes } from "../hex.js";
import { damage, seeded } from "./generate.js";

const body = negotiate({ "application/msgpack": msgpack.codec() });

/** `encoded` is one value of MessagePack in hex, and `inputs` are damaged ones. */
export async function checkProtocols({ seed, encoded, inputs }) {
  const random = seeded(seed);
  const heads = ["94 01 00 c0", "94 01 01", "94 00 05 a1 66 91", "93 02 a1 66 91"];
  const chunks = random.list(4, () => bytes(random.pick(heads) + random.pick([encoded, encoded, ...inputs])));
  const readable = ReadableStream.from(
    chunks.map((chunk) => (random.oneIn(4) ? Uint8Array.from(damage(random, chunk)) : chunk)),
  );
  const remote = peer({ readable, writable: new WritableStream() }).handle("f", (value) => value);
  for (const { reason } of await Promise.allSettled([remote.call("a"), remote.call("b")])) {
    const isClosed = reason instanceof LinkError && reason.code === "Closed";
    ok(!reason || isClosed || reason instanceof RemoteError || reason instanceof PostcardError, reason);
  }
  await remote.closed;

  const header = () =>
    Buffer.from(damage(random, Buffer.from('application/msgpack; charset="utf-8"; q=0.5, */*;q=0')))
      .toString("latin1")
      .replace(/[^ -~]/g, "");
  const headers = { "content-type": random.oneIn(2) ? header() : "application/msgpack", accept: header() };
  const request = new Request("http://localhost/", { method: "POST", headers, body: bytes(random.pick(inputs)) });
  await body.read(request).catch((error) => ok(error instanceof HttpError && error.status < 500, error));
  equal(body.respond(request, 1).headers.get("vary"), "Accept");
}

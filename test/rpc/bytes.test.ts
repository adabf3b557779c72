// A client on a link of bytes. Its frames skip the transport's streams, unless those have been used or wrapped.

import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { pair, refusal, take } from "./pair.js";

const Count = rpc.topic("count", p.u16);
const Blob = rpc.endpoint("blob", p.u32, p.bytes);

/** The near end of a line that has a server at its far end. */
function lineTo(server) {
  const [near, far] = pair();
  server.serve(rpc.overBytes(far));
  return near;
}

/** A line that gives these chunks and then stays quiet, and records each write. */
function scripted(...chunks) {
  const written = [];
  const readable = new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(bytes(chunk));
    },
  });
  return { written, readable, writable: new WritableStream({ write: (chunk) => void written.push(hex(chunk)) }) };
}

test("one zero goes before the first frame, and no write is longer than maxWrite", async () => {
  const line = scripted();
  const writer = rpc.overBytes(line, { maxWrite: 3 }).writable.getWriter();
  await writer.write(bytes("11 22 33 44"));
  await expect.poll(() => line.written).toEqual(["00 05 11", "22 33 44", "00"]);
  await Promise.all([writer.write(bytes("55")), writer.close()]);
  expect(line.written.slice(3)).toEqual(["02 55 00"]);
});

test("the first call is answered by a device that holds half a frame, and its own zero is not noise", async () => {
  const line = lineTo(rpc.server());
  const writer = line.writable.getWriter();
  await writer.write(bytes("0a e0 91 7c"));
  writer.releaseLock();
  const client = rpc.client(rpc.overBytes(line));
  expect([await client.call(rpc.ping, 7), client.dropped]).toEqual([7, 0]);
});

test.for(["maxBytes", "maxWrite"])("%s is an integer from 1 up, or Infinity", (name) => {
  const line = scripted();
  for (const size of [Number.NaN, 0, -1, 1.5, "8", null])
    expect(failure(() => rpc.overBytes(line, { [name]: size })).message).toMatch(`BadSchema: expected ${name} to be`);
  expect(rpc.overBytes(line, { [name]: Infinity }).dropped).toBe(0);
});

describe("a frame past maxBytes", () => {
  const server = () => rpc.server().handle(Blob, (size) => (size ? new Uint8Array(size) : new Promise(Number)));

  test("is named in the error of a call that waited then, and not of a later one", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const client = rpc.client(rpc.overBytes(lineTo(server())));
    const long = refusal(client.call(Blob, 1 << 20));
    await client.call(Blob, 1);
    const later = refusal(client.call(Blob, 0));
    vi.advanceTimersByTime(5000);
    expect([(await long).message, (await later).message, client.dropped]).toEqual([
      'Timeout: no response from "blob" in 5000 ms; meanwhile a long frame was dropped, past 1048576 bytes; have the device send less in one message, or raise maxBytes if you call overBytes yourself',
      'Timeout: no response from "blob" in 5000 ms',
      1,
    ]);
  });

  test("comes once maxBytes is raised", async () => {
    const client = rpc.client(rpc.overBytes(lineTo(server()), { maxBytes: 2 << 20 }), { timeout: Infinity });
    expect(await client.call(Blob, 1 << 20)).toHaveLength(1 << 20);
  });

  test("is named by a discovery that lacks it", async () => {
    const error = await refusal(rpc.client(rpc.overBytes(lineTo(server()), { maxBytes: 60 })).discover());
    expect(error.message).toMatch(/^LostData: .*a long frame was dropped/);
  });
});

describe("frames that come in one chunk", () => {
  const Start = rpc.endpoint("start", p.u16, p.unit);
  /** It answers, and then publishes in the same write. */
  function bursting() {
    const server = rpc.server({ keyBytes: 1 }).handle(Start, (count) => {
      setImmediate(() => Array.from({ length: count }, (_, value) => server.publish(Count, value)));
      return null;
    });
    return rpc.client(rpc.overBytes(lineTo(server)));
  }

  test("reach a subscriber that keeps up, however many they are", async () => {
    const client = bursting();
    const subscription = client.subscribe(Count, { capacity: 4 });
    client.call(Start, 4000);
    for await (const value of subscription) if (value === 3999) break;
    expect(subscription.missed).toBe(0);
  });

  test("reach a subscription that is made on the response before them", async () => {
    const line = scripted("03 20 bd 01 01 01 02 07 00 01 05 46 01 01 61 00 01 05 46 02 01 62 00");
    const client = rpc.client(rpc.overBytes(line));
    const ping = async () => await client.call(rpc.ping, 7);
    await ping();
    expect(await take(client.subscribe(rpc.logging), 1)).toEqual(["a"]);
  });
});

test("on a slow link, a call that ends before its turn is never sent", async () => {
  const [near, far] = pair();
  const client = rpc.client(rpc.overBytes(near, { maxWrite: 20 }), { timeout: 5 });
  await Promise.all(Array.from({ length: 100 }, () => refusal(client.call(rpc.ping, 1))));
  refusal(client.call(rpc.ping, 2, { timeout: Infinity }));
  const sent = [];
  for await (const frame of rpc.overBytes(far).readable) if (sent.push(frame) && frame.at(-1) === 2) break;
  // Twenty frames of 16 bytes fill sixteen writes.
  expect(sent).toHaveLength(21);
});

test("a write that fails ends the link", async () => {
  const cause = new Error("EPIPE");
  const writable = new WritableStream({ write: () => Promise.reject(cause) });
  const client = rpc.client(rpc.overBytes({ readable: new ReadableStream(), writable }), { timeout: Infinity });
  expect((await refusal(client.call(rpc.ping, 1))).cause).toBe(cause);
});

test("cancelling frames that were never read cancels the line", async () => {
  const cancel = vi.fn();
  await rpc
    .overBytes({ readable: new ReadableStream({ cancel }), writable: new WritableStream() })
    .readable.cancel("done");
  expect(cancel.mock.calls).toEqual([["done"]]);
});

describe("a transport's own streams", () => {
  test.for(["readable", "writable"])("work where a user wraps %s alone", async (side) => {
    const transport = rpc.overBytes(lineTo(rpc.server({ keyBytes: 1 })));
    const seen = [];
    const tap = new TransformStream({
      transform(frame, controller) {
        seen.push(frame.at(-1));
        controller.enqueue(frame);
      },
    });
    (side === "readable" ? transport.readable.pipeTo(tap.writable) : tap.readable.pipeTo(transport.writable)).catch(
      Number,
    );
    const client = rpc.client({ ...transport, [side]: tap[side] });
    expect([await client.call(rpc.ping, 42), seen]).toEqual([42, [42]]);
  });

  test("lose and reorder nothing that a user left in them before making a client", async () => {
    const line = scripted("02 11 00 01 05 46 01 01 61 00", "01 05 46 02 01 62 00");
    const transport = rpc.overBytes(line);
    const reader = transport.readable.getReader();
    expect(hex((await reader.read()).value)).toBe("11");
    reader.releaseLock();
    const writer = transport.writable.getWriter();
    for (const frame of ["22", "33"]) writer.write(bytes(frame));
    writer.releaseLock();

    const client = rpc.client(transport);
    client.publish(rpc.logging, "");
    expect(await take(client.subscribe(rpc.logging), 2)).toEqual(["a", "b"]);
    await client.close();
    expect(line.written.join(" ")).toMatch(/^00 02 22 00 02 33 00 0a e0 14 c7/);
  });
});

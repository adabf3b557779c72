import { setTimeout } from "node:timers/promises";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, test } from "vitest";
import { bytes, hex } from "../hex.js";
import { take } from "./pair.js";

describe("over bytes", () => {
  const run = "5a ".repeat(254);

  test.for([1, 3, 1000])(
    "frames survive noise and chunks of %i, and both forms of a full block are read",
    async (size) => {
      const line = bytes(`00 03 11 22 00 09 01 00 ${"01 ".repeat(400)}00 ff ${run}00 ff ${run}01 00 01 01 00 02`);
      const chunks = Array.from({ length: Math.ceil(line.length / size) }, (_, index) =>
        line.subarray(index * size, (index + 1) * size),
      );
      const transport = rpc.overBytes(
        { readable: ReadableStream.from(chunks), writable: new WritableStream() },
        { maxBytes: 300 },
      );
      expect((await take(transport.readable)).map(hex)).toEqual(["11 22", run.trim(), run.trim(), "00"]);
      expect(transport.dropped).toBe(2);
    },
  );

  test("what was written goes out before the stream closes", async () => {
    const written = [];
    const writable = new WritableStream({ write: (chunk) => void written.push(hex(chunk)) });
    const writer = rpc.overBytes({ readable: new ReadableStream(), writable }).writable.getWriter();
    for (const frame of ["11 00 22", run]) writer.write(bytes(frame));
    await writer.close();
    expect(written.join(" ")).toBe(`00 02 11 02 22 00 ff ${run}01 00`);
  });

  test.for([
    ["takes what it is given", () => undefined],
    ["is stuck", () => new Promise(() => undefined)],
  ])("a closed client has let go of a port that %s", async ([, write]) => {
    const port = {
      readable: new ReadableStream({ cancel: () => setTimeout(20) }),
      writable: new WritableStream({ write }),
    };
    const client = rpc.client(rpc.overBytes(port));
    await client.publish(rpc.logging, "bye");
    await client.close();
    expect([port.readable.locked, port.writable.locked]).toEqual([false, false]);
  });
});

test("a WebSocket that is not read drops and counts what comes past 16 MiB", async () => {
  const socket = Object.assign(new EventTarget(), { readyState: 1 });
  const transport = rpc.overWebSocket(socket);
  for (let count = 0; count < 20; count++)
    socket.dispatchEvent(new MessageEvent("message", { data: new ArrayBuffer(1 << 20) }));
  socket.dispatchEvent(new Event("close"));
  expect([(await take(transport.readable)).length, transport.dropped]).toEqual([16, 4]);
});

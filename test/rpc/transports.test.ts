import { setTimeout } from "node:timers/promises";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, test } from "vitest";
import { bytes, hex } from "../hex.js";
import { refusal, take } from "./pair.js";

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

/** Like a real one, it moves packets: a frame ends only at a short one, and a read that could overflow is an error. */
function fakeUsb(server, packetSize) {
  const endpoints = ["in", "out"].map((direction, index) => ({
    endpointNumber: index + 1,
    direction,
    type: "bulk",
    packetSize,
  }));
  const toHost = new TransformStream({
    transform(frame, controller) {
      for (let at = 0; at <= frame.length; at += packetSize) controller.enqueue(frame.subarray(at, at + packetSize));
    },
  });
  const toDevice = new TransformStream();
  const [packets, frames] = [toHost.readable.getReader(), toDevice.writable.getWriter()];
  server.serve({ readable: toDevice.readable, writable: toHost.writable });
  let partial = [];
  const device = {
    opened: false,
    claimed: undefined,
    configuration: null,
    open: async () => Object.assign(device, { opened: true }),
    close: () => Object.assign(device, { opened: false }) && packets.cancel(),
    async selectConfiguration() {
      const interfaces = [0x0a, 0xff].map((interfaceClass, interfaceNumber) => ({
        interfaceNumber,
        alternate: { interfaceClass, endpoints },
      }));
      device.configuration = { interfaces };
    },
    claimInterface: async (claimed) => Object.assign(device, { claimed }),
    async transferOut(endpoint, data) {
      expect([device.claimed, endpoint]).toEqual([1, 2]);
      partial.push(...data);
      if (data.length % packetSize || !data.length) {
        frames.write(Uint8Array.from(partial));
        partial = [];
      }
      return { status: "ok" };
    },
    async transferIn(endpoint, length) {
      expect([device.claimed, endpoint, length % packetSize]).toEqual([1, 1, 0]);
      const data = [];
      for (let isFull = true; isFull && data.length < length; ) {
        const { done, value } = await packets.read();
        if (done) throw new Error("the device was disconnected");
        data.push(...value);
        isFull = value.length === packetSize;
      }
      return { status: "ok", data: new DataView(Uint8Array.from(data).buffer) };
    },
  };
  return device;
}

describe("over USB", () => {
  const Echo = rpc.endpoint("echo", p.bytes, p.bytes);

  test.for([64, 512])(
    "frames of every size around a packet of %i, and around a whole read, get through",
    async (packetSize) => {
      const device = fakeUsb(
        rpc.server().handle(Echo, (blob) => blob),
        packetSize,
      );
      const client = rpc.client(rpc.overUsb(device));
      for (const edge of [packetSize, 2 * packetSize, 64 * packetSize]) {
        for (let size = edge - 18; size < edge - 10; size++) {
          expect(Buffer.alloc(size, size).equals(await client.call(Echo, Buffer.alloc(size, size)))).toBe(true);
        }
      }
      await client.close();
      await expect.poll(() => device.opened).toBe(false);
    },
  );

  test("unplugging rejects a call, and so does a device of another kind", async () => {
    const device = fakeUsb(
      rpc.server().handle(Echo, () => device.close().then(() => new Promise(() => undefined))),
      64,
    );
    expect((await refusal(rpc.client(rpc.overUsb(device)).call(Echo, bytes("")))).message).toContain("disconnected");
    const other = { opened: true, configuration: { interfaces: [] } };
    expect((await refusal(rpc.client(rpc.overUsb(other)).call(rpc.ping, 1))).message).toContain("no vendor interface");
  });
});

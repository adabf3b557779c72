import { getEventListeners } from "node:events";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { expect, test } from "vitest";
import { failure } from "../hex.js";
import { serveBytes } from "./clients.js";
import { refusal, take } from "./pair.js";
import { FakeDevice } from "./web-bluetooth.js";

const Echo = rpc.endpoint("echo", p.bytes, p.bytes);
const Stuck = rpc.endpoint("stuck", p.unit, p.unit);

/** A UART service with a server behind it. With `isOne`, one characteristic goes both ways. */
function uart({
  properties = { write: true, writeWithoutResponse: true },
  isOne = false,
  device = new FakeDevice(),
} = {}) {
  const notify = device.characteristic({ notify: true, ...(isOne && properties) });
  const write = isOne ? notify : device.characteristic(properties);
  const server = rpc.server().handle(Echo, (blob) => blob);
  server.handle(Stuck, () => new Promise(() => undefined));
  const feed = serveBytes(server, (chunk) => notify.send(chunk));
  const writes = [];
  device.onWrite = (bytes, hasResponse) => {
    writes.push({ size: bytes.length, hasResponse });
    feed(bytes);
  };
  return { device, writes, characteristics: { notify, write } };
}

const listenersOn = (device, { notify }) =>
  getEventListeners(device, "gattserverdisconnected").length +
  getEventListeners(notify, "characteristicvaluechanged").length;

test.for([
  ["20 bytes at a time", {}, undefined, [20, true]],
  ["in writes of maxWrite", {}, { maxWrite: 512 }, [512, true]],
  ["where writes have no response", { properties: { writeWithoutResponse: true } }, undefined, [20, false]],
  ["on one characteristic", { isOne: true }, undefined, [20, true]],
])("forty calls and a long one get through, %s", async ([, service, options, [largest, hasResponse]]) => {
  const { characteristics, writes } = uart(service);
  const client = rpc.client(rpc.overBluetooth(characteristics, options), { timeout: Infinity });
  const values = Array.from({ length: 40 }, (_, index) => index);
  const blob = Uint8Array.from({ length: 2000 }, (_, index) => index);
  const calls = [...values.map((value) => client.call(rpc.ping, value)), client.call(Echo, blob)];
  expect(await Promise.all(calls)).toEqual([...values, blob]);
  expect(Math.max(...writes.map(({ size }) => size))).toBe(largest);
  expect(new Set(writes.map((write) => write.hasResponse))).toEqual(new Set([hasResponse]));
});

test("two links on one device take turns", async () => {
  const { device, characteristics, writes } = uart();
  const second = { notify: device.characteristic({ indicate: true }), write: characteristics.write };
  const clients = [characteristics, second].map((each) => rpc.client(rpc.overBluetooth(each)));
  await Promise.all(clients.map((client) => client.publish(rpc.logging, "a").then(client.close)));
  expect([writes.length, ...clients.map(({ reason }) => reason.cause)]).toEqual([2, undefined, undefined]);
});

test("closing sends what waits, stops the notifications and leaves the device ready for another client", async () => {
  const { device, characteristics, writes } = uart();
  const client = rpc.client(rpc.overBluetooth(characteristics));
  await client.publish(rpc.logging, "x".repeat(50));
  await client.close();
  expect([writes.length, characteristics.notify.isNotifying, listenersOn(device, characteristics)]).toEqual([
    4,
    false,
    0,
  ]);
  expect(await rpc.client(rpc.overBluetooth(characteristics)).call(rpc.ping, 2)).toBe(2);
});

test.for([
  ["while a call waits", 2],
  ["in the middle of a write", 20_000],
])("a device that disconnects %s ends the link", async ([, size]) => {
  const { device, characteristics, writes } = uart();
  const client = rpc.client(rpc.overBluetooth(characteristics), { timeout: Infinity });
  const call = refusal(client.call(Stuck, null));
  client.publish(rpc.logging, "x".repeat(size)).catch(() => undefined);
  while (writes.length < 2) await new Promise(setImmediate);
  device.disconnect();
  expect((await call).message).toMatch(/^Closed: .*the Bluetooth device disconnected$/);
  await client.close();
  expect(listenersOn(device, characteristics)).toBe(0);
});

test("a device that has already disconnected ends the link with the browser's error", async () => {
  const { device, characteristics } = uart();
  device.disconnect();
  const client = rpc.client(rpc.overBluetooth(characteristics));
  await client.closed;
  expect([client.reason.cause.name, listenersOn(device, characteristics)]).toEqual(["NetworkError", 0]);
});

test("notifications that nobody reads end the link at 16 MiB", async () => {
  const { characteristics } = uart({ device: new FakeDevice(512) });
  const { readable } = rpc.overBluetooth(characteristics);
  await expect.poll(() => characteristics.notify.isNotifying).toBe(true);
  characteristics.notify.send(new Uint8Array(16 << 20));
  expect((await refusal(take(readable))).message).toContain("were not read");
});

test("characteristics that are the wrong way round are refused, and so is a bad maxWrite", () => {
  const { notify, write } = uart().characteristics;
  for (const wrong of [{ notify: write, write: notify }, { notify, write: notify }, undefined])
    expect(failure(() => rpc.overBluetooth(wrong)).message).toContain("wrong way round");
  for (const maxWrite of [0, 513, 1.5, Number.NaN, "20"])
    expect(failure(() => rpc.overBluetooth({ notify, write }, { maxWrite })).message).toContain("from 1 to 512");
});

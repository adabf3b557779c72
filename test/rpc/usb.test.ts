import { createRequire } from "node:module";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folderWith, typeCheck } from "../cli/run.js";
import { refusal } from "./pair.js";

const require = createRequire(import.meta.url);
const { Bus, WebUsbDevice, UsbDevice, environmentWith } = require("./usb-fakes.cjs");
for (const [name, value] of Object.entries(environmentWith([]))) vi.stubEnv(name, value);
require("usb");
vi.unstubAllEnvs();

const Echo = rpc.endpoint("echo", p.bytes, p.bytes);
const echoing = (packetSize) => new Bus(packetSize).serve(rpc.server().handle(Echo, (blob) => blob));
const filled = (size, byte) => new Uint8Array(size).fill(byte);
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 1 });

function clientOf(device, options) {
  const client = rpc.client(rpc.overUsb(device, options), { timeout: 60_000 });
  onTestFinished(() => void client.close());
  return client;
}

/** The frames of a device, once a read waits for them. */
async function framesOf(device, bus = device.bus) {
  const transport = rpc.overUsb(device);
  const reader = transport.readable.getReader();
  onTestFinished(() => void reader.cancel());
  await until(() => bus.reads.length);
  return { transport, next: async () => (await reader.read()).value };
}

/** What the `usb` package does once a read has waited for a second. */
async function timeOut(bus) {
  await until(() => bus.reads.length);
  bus.cancelReads();
}

describe.for([
  ["WebUSB", WebUsbDevice],
  ["the usb package", UsbDevice],
])("with %s", ([, Device]) => {
  test.for([64, 512])("frames of every size around a packet of %i, and around a read, get through", async (packet) => {
    const client = clientOf(new Device(echoing(packet)));
    const sizes = [1, 2, 64, 65].flatMap((packets) => Array.from({ length: 8 }, (_, at) => packets * packet - 18 + at));
    const blobs = sizes.map((size) => filled(size, size));
    const echoes = await Promise.all(blobs.map((blob) => client.call(Echo, blob)));
    expect([Buffer.concat(echoes).equals(Buffer.concat(blobs)), client.dropped]).toEqual([true, 0]);
  });

  test("the first vendor interface is claimed, unless another is named", async () => {
    for (const [options, claimed] of [
      [undefined, 1],
      [{ interface: 0 }, 0],
      [{ interface: 2 }, 2],
    ]) {
      const device = new Device(echoing());
      expect([await clientOf(device, options).call(rpc.ping, 7), ...device.claimed]).toEqual([7, claimed]);
    }
  });

  test("a failed claim says why, and closes the device", async () => {
    const busy = Object.assign(new Device(echoing()), { isBusy: true });
    const { message } = await refusal(clientOf(busy).call(rpc.ping, 1));
    expect([message, busy.opened]).toEqual([expect.stringMatching(/interface 1 .*close any other program/), false]);
    const lacking = new Device(echoing());
    const error = await refusal(clientOf(lacking, { interface: 5 }).call(rpc.ping, 1));
    expect([error.message, lacking.opened]).toEqual([expect.stringMatching(/no interface 5 .*: 0, 1, 2$/), false]);
  });

  test("closing releases the device, and it can be claimed again", async () => {
    const device = new Device(echoing());
    const reader = rpc.overUsb(device).readable.getReader();
    await until(() => device.bus.reads.length);
    await reader.cancel();
    expect([device.opened, device.claimed.size, device.bus.reads]).toEqual([false, 0, []]);
    expect(await clientOf(device).call(rpc.ping, 2)).toBe(2);
  });

  test("a client that is closed while the device opens leaves it closed", async () => {
    const device = new Device(echoing());
    const { open } = device;
    device.open = () => new Promise((resolve) => setImmediate(resolve)).then(() => open.call(device));
    await rpc.overUsb(device).readable.cancel();
    expect([device.opened, device.claimed.size]).toEqual([false, 0]);
  });

  test("unplugging rejects a call, and closes the device", async () => {
    const device = new Device(new Bus());
    device.bus.onFrame = () => device.bus.unplug();
    const { code, message } = await refusal(clientOf(device).call(rpc.ping, 1));
    expect([code, message, device.opened]).toEqual(["Closed", expect.stringMatching(/disconnected/i), false]);
  });

  test.for(["in", "out"])("stalls of the %s endpoint that clear at the tenth try do not end the link", async (way) => {
    const device = new Device(echoing());
    const client = clientOf(device);
    for (const round of [1, 2]) {
      device.bus.halt(way, 10);
      expect([await client.call(rpc.ping, round), device.bus.clears[way]]).toEqual([round, 10 * round]);
    }
    expect(device.bus.received.length).toBe(2);
  });

  test.for(["in", "out"])(
    "a stall of the %s endpoint that does not clear ends the link after 10 tries",
    async (way) => {
      const device = new Device(echoing());
      device.bus.halt(way, Infinity);
      const { code, message } = await refusal(clientOf(device).call(rpc.ping, 1));
      expect([code, device.bus.clears[way]]).toEqual(["Closed", 10]);
      expect(message).toContain(`USB endpoint 2 (${way}) still stalls`);
      await until(() => !device.opened);
    },
  );

  test("a write of several packets is not repeated after a stall", async () => {
    const device = new Device(echoing());
    device.bus.halt("out");
    expect((await refusal(clientOf(device).call(Echo, filled(100, 1)))).message).toMatch(/stall/i);
    expect(device.bus.received).toEqual([]);
  });

  test("a frame that a stall cuts, and one of more than 1 MiB, are dropped and counted", async () => {
    const { bus } = new Device(new Bus(512));
    const { transport, next } = await framesOf(new Device(bus));
    bus.sendPacket(filled(512, 1));
    bus.halt("in", 3);
    await until(() => !bus.halts.in);
    bus.sendFrame(filled((1 << 20) + 100_000, 2));
    bus.sendFrame(filled(3, 3));
    expect([await next(), transport.dropped]).toEqual([filled(3, 3), 2]);
  });

  test("a call whose reply is too long says so at its timeout", async () => {
    const bus = new Bus(512).serve(rpc.server().handle(Echo, () => filled(1_200_000, 1)));
    const client = clientOf(new Device(bus));
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const call = refusal(client.call(Echo, filled(1, 1)));
    await until(() => client.dropped);
    vi.advanceTimersByTime(60_000);
    expect((await call).message).toMatch(/^Timeout: .*a long frame was dropped, past 1048576 bytes/);
  });
});

describe("with WebUSB", () => {
  test("four reads are queued, and their frames keep their order", async () => {
    const bus = new Bus();
    const { next } = await framesOf(new WebUsbDevice(bus));
    expect(bus.reads.length).toBe(4);
    const frames = Array.from({ length: 20 }, (_, index) => filled(1 + 500 * index, index));
    for (const frame of frames) bus.sendFrame(frame);
    expect(await Promise.all(frames.map(next))).toEqual(frames);
    await until(() => bus.reads.length === 4);
  });

  test("a transfer that babbles is dropped and counted", async () => {
    const bus = new Bus();
    const { transport, next } = await framesOf(new WebUsbDevice(bus));
    bus.sendPacket(filled(65, 1));
    bus.sendFrame(filled(3, 2));
    expect([await next(), transport.dropped]).toEqual([filled(3, 2), 1]);
  });
});

describe("with the usb package", () => {
  test("an idle link lives, with one read at a time", async () => {
    const device = new UsbDevice(echoing());
    const client = clientOf(device);
    for (let second = 0; second < 30; second++) await timeOut(device.bus);
    expect([await client.call(rpc.ping, 7), client.dropped, device.refusals]).toEqual([7, 0, 0]);
  });

  test("so does one whose device is behind a wrapper", async () => {
    const device = new UsbDevice(echoing());
    const get = (_, name) => (typeof device[name] === "function" ? device[name].bind(device) : device[name]);
    const client = clientOf(new Proxy({}, { get }));
    for (let second = 0; second < 3; second++) await timeOut(device.bus);
    expect([await client.call(rpc.ping, 7), client.dropped, device.refusals]).toEqual([7, 0, 3]);
  });

  test("a frame that begins just as a read times out arrives whole", async () => {
    const bus = new Bus();
    const { next } = await framesOf(new UsbDevice(bus));
    bus.sendPacket(filled(64, 1));
    bus.cancelReads();
    bus.sendPacket(filled(5, 1));
    expect(await next()).toEqual(filled(69, 1));
  });

  test("a frame that loses packets to a timeout is dropped whole, and counted", async () => {
    const bus = new Bus();
    const { transport, next } = await framesOf(new UsbDevice(bus));
    bus.sendPacket(filled(64, 1));
    bus.sendPacket(filled(64, 2));
    await timeOut(bus);
    bus.sendPacket(filled(5, 3));
    bus.sendFrame(filled(3, 4));
    expect([await next(), transport.dropped]).toEqual([filled(3, 4), 1]);
  });

  test("a write waits for a device that is busy for seconds, but not for ever", async () => {
    const device = Object.assign(new UsbDevice(echoing()), { writeDelay: 5000 });
    const client = clientOf(device);
    expect(await client.call(rpc.ping, 1)).toBe(1);
    device.writeDelay = Infinity;
    expect((await refusal(client.call(rpc.ping, 2))).message).toContain("took no data for 10000 ms");
  });
});

test("a device of another kind is refused", async () => {
  const device = Object.assign(new WebUsbDevice(new Bus()), { configuration: { interfaces: [] } });
  expect((await refusal(clientOf(device).call(rpc.ping, 1))).message).toContain("no vendor interface");
});

test("bad arguments are refused before the device is opened", () => {
  const device = new WebUsbDevice(new Bus());
  for (const options of [{ interface: -1 }, { interface: 1.5 }, { interface: "1" }, { interface: 256 }, { iface: 1 }])
    expect(() => rpc.overUsb(device, options)).toThrow(/^BadSchema: .*interface/);
  expect(() => rpc.overUsb(undefined)).toThrow("expected the device to be a USBDevice");
  expect(device.opened).toBe(false);
});

test("the devices of WebUSB's types and of the usb package pass strict checking, and other things do not", () => {
  const folder = folderWith({
    "devices.ts": `/// <reference types="w3c-web-usb" />
      import * as rpc from "postcard-wasm/rpc";
      import { usb, webusb } from "usb";
      rpc.overUsb(await navigator.usb.requestDevice({ filters: [] }), { interface: 1 });
      rpc.overUsb(await webusb.requestDevice({ filters: [] }));
      rpc.overUsb((await usb.getDevices())[0]);
      // @ts-expect-error It may be undefined.
      rpc.overUsb(await usb.findDeviceByIds(1, 2));
      // @ts-expect-error It is not a device.
      rpc.overUsb(navigator.usb);`,
  });
  for (const flags of [[], ["--exactOptionalPropertyTypes"]])
    expect(typeCheck(...flags, `${folder}/devices.ts`)).toEqual({ stdout: "", status: 0 });
});

import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { expect, test } from "vitest";
import { bytes, failure, hex } from "../hex.js";
import { serveBytes } from "./clients.js";
import { refusal, take } from "./pair.js";
import { FakeSerialPort } from "./web-serial.js";

async function openPort(server) {
  const port = new FakeSerialPort();
  if (server) port.onWrite = serveBytes(server, (chunk) => port.receive(chunk));
  await port.open();
  return port;
}

test.for(["BreakError", "BufferOverrunError", "FramingError", "ParityError"])(
  "after a %s, in a frame or between two, the next call is answered",
  async (name) => {
    const port = await openPort(rpc.server({ keyBytes: 1 }));
    const client = rpc.client(rpc.overBytes(port));
    expect(await client.call(rpc.ping, 1)).toBe(1);
    port.receive(bytes("05 20 bd"), name);
    expect(await client.call(rpc.ping, 2)).toBe(2);
    port.receive(name);
    expect([await client.call(rpc.ping, 3), client.dropped, client.reason]).toEqual([3, 2, undefined]);
    await client.close();
    await port.close();
  },
);

test("the two sides of a gap are not joined into a response, and the call's error tells of the gap", async () => {
  const port = await openPort();
  const client = rpc.client(rpc.overBytes(port), { sequenceBytes: 1 });
  const call = refusal(client.call(rpc.ping, 1, { timeout: 500 }));
  port.receive(bytes("01 02 bd 02"), "BufferOverrunError", bytes("07 00"));
  expect((await call).message).toMatch(/^Timeout: .* bytes were lost on the line \(BufferOverrunError/);
  expect(client.dropped).toBe(1);
});

test("the tail of a frame is not taken for a topic's message, though it has the shape of one", async () => {
  const port = await openPort();
  const client = rpc.client(rpc.overBytes(port));
  const lines = take(client.subscribe(rpc.logging), 1);
  port.receive("BufferOverrunError", bytes("01 05 46 01 01 61 00 01 05 46 02 01 62 00"));
  expect([await lines, client.dropped]).toEqual([["b"], 1]);
});

test("a frame with a wide key is kept right after an error, by a subscriber and by a server", async () => {
  const [one, other] = [await openPort(), await openPort()];
  const lines = take(rpc.client(rpc.overBytes(one)).subscribe(rpc.logging), 1);
  const heard = new Promise((resolve) =>
    rpc.server({ keyBytes: 4 }).on(rpc.logging, resolve).serve(rpc.overBytes(other)),
  );
  for (const port of [one, other]) port.receive("BreakError", bytes("09 80 d3 08 b9 24 01 01 61 00"));
  expect([await lines, await heard]).toEqual([["a"], "a"]);
});

test("one who reads the frames directly gets those after the next zero", async () => {
  const port = await openPort();
  const transport = rpc.overBytes(port);
  port.receive(bytes("02 11 00 03 22"), "FramingError", bytes("02 33 00 02 44 00"));
  expect([(await take(transport.readable, 2)).map(hex), transport.dropped]).toEqual([["11", "44"], 1]);
  await port.close();
});

const BEFORE_CLOSING = {
  "nothing was sent": () => undefined,
  "a call was answered": (client) => client.call(rpc.ping, 1),
  async "the line has had an error"(client, port) {
    port.receive("ParityError");
    await expect.poll(() => client.dropped).toBe(1);
  },
  "a write is stuck"(client, port) {
    port.onWrite = () => new Promise(() => undefined);
    return client.publish(rpc.logging, "");
  },
};

test.for(Object.entries(BEFORE_CLOSING))("the port closes right after the client, when %s", async ([, prepare]) => {
  const port = await openPort(rpc.server());
  const client = rpc.client(rpc.overBytes(port));
  await prepare(client, port);
  await client.close();
  await port.close();
  expect(port.state).toBe("closed");
});

test("a port that stays open serves a second client, but not two at once", async () => {
  const port = await openPort(rpc.server());
  const first = rpc.client(rpc.overBytes(port));
  expect(failure(() => rpc.overBytes(port)).message).toContain("close the client");
  await first.close();
  expect(await rpc.client(rpc.overBytes(port)).call(rpc.ping, 2)).toBe(2);
});

test("unplugging ends the link with the port's own error, and the port can be closed", async () => {
  const port = await openPort();
  const client = rpc.client(rpc.overBytes(port));
  const call = refusal(client.call(rpc.endpoint("slow", p.unit, p.unit), null));
  port.onWrite = () => port.receive("NetworkError");
  expect([await call, client.reason.cause.name]).toEqual([client.reason, "NetworkError"]);
  await client.close();
  await port.close();
});

test("a port that is not open is refused", () => {
  expect(failure(() => rpc.overBytes(new FakeSerialPort())).message).toContain("port.open()");
});

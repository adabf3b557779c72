import { once } from "node:events";
import * as rpc from "postcard-wasm/rpc";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { refusal } from "./pair.js";

async function clientOf(onConnection, options) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, ...options }).on("connection", onConnection);
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return rpc.client(rpc.overWebSocket(new WebSocket(`ws://127.0.0.1:${server.address().port}`)), { timeout: Infinity });
}

test.for([
  [
    (socket) => socket.close(4001, "going\nto sleep"),
    4001,
    "going\nto sleep",
    "closed with code 4001: going\\u000ato sleep",
  ],
  [(socket) => socket.terminate(), 1006, "", "closed with code 1006"],
])("the reason has the close event's code and text (%#)", async ([end, code, reason, words]) => {
  const client = await clientOf((socket) => socket.on("message", () => end(socket)));
  const error = await refusal(client.call(rpc.ping, 1));
  expect(error).toBe(client.reason);
  expect([error.message, { ...error.cause }]).toEqual([
    `Closed: the other side closed the link: the WebSocket ${words}`,
    { code, reason },
  ]);
});

test("the reason says why a connection was refused", async () => {
  const client = await clientOf(() => undefined, { verifyClient: () => false });
  expect((await refusal(client.call(rpc.ping, 1))).message).toMatch(/WebSocket failed with code 1006: .*401/);
});

const fakeSocket = (readyState) => Object.assign(new EventTarget(), { readyState, close: () => undefined });

test("a call made while the socket is closing learns the code too", async () => {
  const socket = fakeSocket(1);
  const client = rpc.client(rpc.overWebSocket(socket));
  socket.readyState = 2;
  const call = refusal(client.call(rpc.ping, 1));
  await new Promise(setImmediate);
  socket.dispatchEvent(Object.assign(new Event("close"), { code: 1001, reason: "" }));
  expect((await call).cause.code).toBe(1001);
});

test("an error with no close event after it ends the link", async () => {
  const socket = fakeSocket(0);
  const client = rpc.client(rpc.overWebSocket(socket));
  socket.dispatchEvent(new Event("error"));
  await client.closed;
  expect(client.reason.message).toBe("Closed: the link failed: the WebSocket failed");
});

import { getEventListeners } from "node:events";
import * as rpc from "postcard-wasm/rpc";
import { expect, test } from "vitest";
import { pair } from "./pair.js";

test("calls and subscriptions that share a signal put one listener on it, and an abort ends them all", async () => {
  const client = rpc.client(rpc.overBytes(pair()[0]));
  const controller = new AbortController();
  const { signal } = controller;
  const calls = Promise.allSettled(Array.from({ length: 20 }, () => client.call(rpc.ping, 1, { signal })));
  const lines = client.subscribe(rpc.logging, { signal });
  expect(getEventListeners(signal, "abort")).toHaveLength(1);
  controller.abort("stop");
  expect(await calls).toEqual(new Array(20).fill({ status: "rejected", reason: "stop" }));
  expect((await lines[Symbol.asyncIterator]().next()).done).toBe(true);
  expect(getEventListeners(signal, "abort")).toEqual([]);
  await client.close();
});

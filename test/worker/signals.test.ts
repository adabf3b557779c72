import { getEventListeners } from "node:events";
import * as p from "postcard-wasm";
import { pool } from "postcard-wasm/worker";
import { expect, onTestFinished, test, vi } from "vitest";

test("calls that share a signal put one listener on it, across pools, and an abort reaches all that are left", async () => {
  const pools = [pool({ size: 1 }), pool({ size: 1 })];
  const controller = new AbortController();
  const { signal } = controller;
  const call = (_, index) => pools[index % 2].decode(p.codec(p.u8), Uint8Array.of(7), { signal });
  const finished = Array.from({ length: 30 }, call);
  expect(getEventListeners(signal, "abort")).toHaveLength(1);
  expect(await Promise.all(finished)).toEqual(new Array(30).fill(7));
  expect(getEventListeners(signal, "abort")).toEqual([]);

  const stopped = Promise.allSettled(Array.from({ length: 30 }, call));
  controller.abort("stop");
  expect(await stopped).toEqual(new Array(30).fill({ status: "rejected", reason: "stop" }));
  await Promise.all(pools.map((each) => each.close()));
});

test("a large pool gives no warning when one call keeps all its workers busy", async () => {
  const warn = vi.spyOn(process, "emitWarning");
  onTestFinished(() => warn.mockRestore());
  const workers = pool({ size: 12 });
  const codec = p.codec(p.bytes, { cobs: true });
  const input = Buffer.concat(new Array(26).fill(codec.encode(new Uint8Array(1 << 20).fill(1))));
  expect(await workers.decodeAll(codec, input)).toHaveLength(26);
  await workers.close();
  expect(warn.mock.calls).toEqual([]);
});

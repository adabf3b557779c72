import * as p from "postcard-wasm";
import { pool } from "postcard-wasm/worker";
import { expect, onTestFinished, test } from "vitest";
import { inNode } from "../subprocess.js";

test("waiting calls cause few full collections, each of which would visit them all", () => {
  async function run() {
    const { constants, PerformanceObserver } = process.getBuiltinModule("node:perf_hooks");
    let collections = 0;
    new PerformanceObserver((list) => {
      collections += list
        .getEntries()
        .filter(({ detail }) => detail.kind === constants.NODE_PERFORMANCE_GC_MAJOR).length;
    }).observe({ entryTypes: ["gc"] });
    const [workers, codec] = [globalThis.pool({ size: 2 }), p.codec(p.u16)];
    const values = await Promise.all(
      Array.from({ length: 6000 }, (_, index) => workers.decode(codec, codec.encode(index))),
    );
    return { collections, isRight: values.every((value, index) => value === index) };
  }
  const { collections, isRight } = inNode(run, {
    before: 'globalThis.pool = (await import("postcard-wasm/worker")).pool',
  });
  expect(isRight).toBe(true);
  // A new buffer for each call would cause about 45.
  expect(collections).toBeLessThan(10);
});

test("a value keeps nothing of the buffer that later calls use again", async () => {
  const workers = pool({ size: 1 });
  const codec = p.codec(p.tuple([p.string, p.bytes, p.asTyped(p.seq(p.u16))]));
  const values = [3, 90_000, 0, 20, 200_000, 5].map((size, index) => [
    `é${index}`.repeat(size),
    Buffer.alloc(size, index),
    new Uint16Array(size).fill(index),
  ]);
  const inputs = values.map(codec.encode);
  const decoded = await Promise.all(inputs.map((input) => workers.decode(codec, input)));
  expect(decoded.map((value, index) => Buffer.compare(codec.encode(value), inputs[index]))).toEqual([0, 0, 0, 0, 0, 0]);
  await workers.close();
});

test("calls that are aborted one after another start no worker for each other", async () => {
  let started = 0;
  const count = () => started++;
  process.on("worker", count);
  onTestFinished(() => void process.off("worker", count));
  const [workers, codec] = [pool({ size: 1 }), p.codec(p.u8)];
  const controllers = Array.from({ length: 50 }, () => new AbortController());
  const calls = controllers.map(({ signal }) => workers.decode(codec, Uint8Array.of(1), { signal, transfer: true }));
  const spared = workers.decode(codec, Uint8Array.of(7), { transfer: true });
  for (const [index, controller] of controllers.entries()) {
    controller.abort(index);
    expect(await calls[index].catch((reason) => reason)).toBe(index);
  }
  expect([await spared, started]).toEqual([7, 2]);
  await workers.close();
});

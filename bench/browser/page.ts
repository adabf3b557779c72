// Runs in Chromium.

import { pool } from "postcard-wasm/worker";
import { asColumns, asObjects, type Decoded, digest, type Reading } from "./capture.js";

function naively(bytes: Uint8Array<ArrayBuffer>): Promise<Reading[]> {
  return new Promise((resolve, reject) => {
    const worker = new Worker("naive.js", { type: "module" });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = worker.onmessageerror = () => reject(new Error("the naive worker failed"));
    worker.postMessage(bytes, [bytes.buffer]);
  });
}

const ROUTES = {
  "pool, columns": (bytes) => pool().decode(asColumns, bytes),
  "pool, columns, `transfer`": (bytes) => pool().decode(asColumns, bytes, { transfer: true }),
  "pool, objects": (bytes) => pool().decode(asObjects, bytes),
  "main thread, columns": (bytes) => asColumns.decode(bytes),
  "main thread, objects": (bytes) => asObjects.decode(bytes),
  "naive worker, objects": naively,
} satisfies Record<string, (bytes: Uint8Array<ArrayBuffer>) => Decoded | Promise<Decoded>>;

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

const capture = fetch("capture.bin").then((response) => response.arrayBuffer());
let decoded: Decoded;

const bench = {
  routes: Object.keys(ROUTES),
  loaded: async (): Promise<number> => (await capture).byteLength,
  /** Decodes once, between two marks that the suite finds in its trace. */
  async run(route: string): Promise<void> {
    const bytes = new Uint8Array(await capture);
    await nextTask();
    performance.mark("start");
    decoded = await ROUTES[route as keyof typeof ROUTES](bytes);
    performance.mark("end");
    await nextTask();
  },
  digest: (): number => digest(decoded),
};

export type Bench = typeof bench;
Object.assign(globalThis, { bench });

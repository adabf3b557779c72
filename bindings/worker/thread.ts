// One worker, on `worker_threads` where the host has those and otherwise as a Web Worker.

import { script } from "../../build/worker-script.js";
import { showText, showThrown } from "../wording.js";
import type { Job, Outcome } from "./protocol.js";

export interface Thread {
  post(job: Job): void;
  /** An idle thread does not keep the process alive. */
  setBusy(isBusy: boolean): void;
  stop(): Promise<unknown> | undefined;
}

let blobUrl: string | undefined;

function buffersOf({ input, spare }: Job): ArrayBuffer[] {
  return spare ? [input, spare] : [input];
}

/** `worker_threads` takes every string for a path. A scheme has two letters or more, since `C:` is a drive. */
function locationOf(url: string | URL): string | URL {
  return typeof url === "string" && /^[a-z][a-z\d+.-]+:/i.test(url) ? new URL(url) : url;
}

export function startThread(
  url: string | URL | undefined,
  onOutcome: (outcome: Outcome) => void,
  onDeath: (error: Error) => void,
): Thread {
  // Asked for at run time, so that no bundler tries to resolve it.
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (threads) {
    const worker = new threads.Worker(url === undefined ? script : locationOf(url), {
      eval: url === undefined,
      execArgv: [],
    });
    worker.on("message", onOutcome);
    worker.on("error", (cause) => onDeath(new Error(`a postcard worker died: ${showThrown(cause)}`, { cause })));
    worker.on("exit", (code) => onDeath(new Error(`a postcard worker ended with code ${code}`)));
    return {
      post: (job) => worker.postMessage(job, buffersOf(job)),
      setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
      stop: () => worker.terminate(),
    };
  }

  const remedy = url
    ? `check that ${showText(String(url))} serves postcard-wasm/worker-script.js`
    : "if the page's policy forbids blob: workers, serve postcard-wasm/worker-script.js and pass its url to pool";
  const failure = (cause: unknown): Error =>
    new Error(`a postcard worker died or could not start; ${remedy}`, { cause });
  let worker: Worker;
  try {
    if (!url) blobUrl ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    worker = new Worker(url ?? (blobUrl as string), { type: "module" });
  } catch (cause) {
    throw failure(cause);
  }
  worker.onmessage = ({ data }) => onOutcome(data);
  worker.onerror = worker.onmessageerror = (event: Event) => {
    event.preventDefault();
    onDeath(failure(event));
  };
  return {
    post: (job) => worker.postMessage(job, buffersOf(job)),
    setBusy: () => undefined,
    stop: () => void worker.terminate(),
  };
}

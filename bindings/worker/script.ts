// What a worker runs. The build bundles it into one script, which is both inlined and offered as a file.

import { Engines } from "../engine/engines.js";
import { work } from "./job.js";
import type { Job } from "./protocol.js";

const wires = new Map<string, Engines>();
const parent = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;

function answer(job: Job): void {
  const engines = wires.get(job.stamp) ?? new Engines(job.stamp, "");
  wires.set(job.stamp, engines);
  engines.compiled ??= job.module;
  const outcome = work(engines, job);
  const transfer = outcome.memory ? [outcome.input, outcome.memory] : [outcome.input];
  if (parent) parent.postMessage(outcome, transfer);
  else postMessage(outcome, { transfer });
}

if (parent) parent.on("message", answer);
else addEventListener("message", ({ data }) => answer(data));

// Runs the Rust sender as a serial device, until the current test ends.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { rustProgram } from "./peer.js";

/** A device at `path` that sends `count` readings once it is started. */
export async function device(count) {
  const sender = spawn(rustProgram("sender"), ["line", String(count)], { stdio: ["pipe", "pipe", "inherit"] });
  const unplug = () => void sender.kill();
  onTestFinished(unplug);
  const [path] = await once(createInterface(sender.stdout), "line");
  return { path, start: () => sender.stdin.write("\n"), unplug };
}

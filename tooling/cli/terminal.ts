// Standard output and standard error.

import { once } from "node:events";
import { abridge, printable } from "../../bindings/wording.js";

/** The command was used wrongly, as opposed to being given bad data. Its status is 2. */
export class UsageError extends Error {}

/** In characters. It leaves room for a file's name before the longest message of an error. */
const MAX_REMARK = 1000;

const BAR_WIDTH = 30;
const BAR_DELAY_MS = 500;
const BAR_PERIOD_MS = 100;

let barIsShown = false;

/** Waits while the reader is behind, so that memory stays flat. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (process.stdout.isTTY) hideBar();
  if (data.length && !process.stdout.write(data)) await once(process.stdout, "drain");
}

export function refuseBinaryOnTerminal(isHex: boolean): void {
  if (!isHex && process.stdout.isTTY) throw new UsageError("the output is binary; redirect it, or add --hex");
}

/** One line on standard error. */
export function remark(message: string): void {
  hideBar();
  process.stderr.write(`postcard: ${abridge(printable(message), MAX_REMARK)}\n`);
}

/** The command goes on, and its status is not changed. */
export function warn(message: string): void {
  remark(`warning: ${message}`);
}

/** Reports bad input. The command goes on, and its status will be 1. */
export function complain(message: string): void {
  remark(message);
  process.exitCode = 1;
}

/** Returns a function that is told how many bytes are done. A bar shows on a terminal, once the job proves long. */
export function progress(total: number | undefined): (done: number) => void {
  let due = performance.now() + BAR_DELAY_MS;
  return (done) => {
    if (!total || !process.stderr.isTTY || performance.now() < due) return;
    due = performance.now() + BAR_PERIOD_MS;
    const share = Math.min(done / total, 1);
    const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    process.stderr.write(`\r[${bar}] ${Math.floor(100 * share)}% of ${(total / 1e6).toFixed(1)} MB`);
    barIsShown = true;
  };
}

export function hideBar(): void {
  if (barIsShown) process.stderr.write("\r\u001b[K");
  barIsShown = false;
}

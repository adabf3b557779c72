// Standard output and standard error.

import { once } from "node:events";
import { fstatSync, writeFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { abridge, printable } from "../../bindings/wording.js";

/** The command was used wrongly, as opposed to being given bad data. Its status is 2. */
export class UsageError extends Error {}

/** In characters. It leaves room for a file's name before the longest message of an error. */
const MAX_REMARK = 1000;

const BAR_WIDTH = 30;
const BAR_DELAY_MS = 500;
const BAR_PERIOD_MS = 100;

let barIsShown = false;

/** Node does not notice when a file takes only a part of a write, as at a size limit. */
const isToFile = fstatSync(1).isFile();

/** Waits while the reader is behind, so that memory stays flat. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (process.stdout.isTTY) hideBar();
  if (isToFile) writeWhole(data);
  else if (data.length && !process.stdout.write(data)) await once(process.stdout, "drain");
}

function writeWhole(data: string | Uint8Array): void {
  try {
    writeFileSync(1, data);
  } catch (error) {
    throw new Error(`cannot write the output, so it is cut short: ${systemReason(error)}`);
  }
}

/** The system's words for an error, such as "no such file or directory", without Node's code and path. */
export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** On a terminal, escapes the control characters in lines of JSON. The JSON's values stay the same. */
export function forTerminal(lines: Uint8Array): string | Uint8Array {
  return process.stdout.isTTY ? Buffer.from(lines).toString().split("\n").map(printable).join("\n") : lines;
}

/** Quotes a word for a shell, if it needs that. */
export function quoted(word: string): string {
  return /^[\w:,./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** One line on standard error. */
export function remark(message: string): void {
  hideBar();
  process.stderr.write(`postcard: ${abridge(printable(message), MAX_REMARK)}\n`);
}

/** Prints a warning. The command goes on, and its status does not change. */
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

// A serial port that was given as a file. In its default mode it changes bytes, holds lines back and echoes what it gets.

import { execFileSync } from "node:child_process";
import { closeSync, constants, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import os from "node:os";
import { isatty } from "node:tty";
import { plural } from "../../bindings/wording.js";
import { remark, UsageError } from "./terminal.js";

/** The device number of /dev/tty on Linux, which stands for the user's terminal. */
const OWN_TERMINAL = 5 << 8;

/** Whether it is a terminal device other than the one that the user sits at. */
export function isPort(fd: number): boolean {
  if (!isatty(fd) || process.platform === "win32") return false;
  const { rdev } = fstatSync(fd);
  if (process.platform !== "linux") return isatty(2) && fstatSync(2).rdev !== rdev;
  const controlling = Number(readFileSync("/proc/self/stat", "utf8").replace(/.*\) /s, "").split(" ")[4]);
  return rdev !== OWN_TERMINAL && rdev !== controlling && !(isatty(2) && fstatSync(2).rdev === rdev);
}

/** Makes a port pass every byte unchanged until the process ends, at the speed that it has. Give `path` for an input. */
export function makeRaw(fd: number, name: string, path?: string): void {
  const stty = (...words: string[]): string =>
    execFileSync("stty", words, { stdio: [fd, "pipe", "pipe"], encoding: "utf8" }).trim();
  try {
    const before = stty("-g");
    const wasChanging = path !== undefined && !stty("-a").includes("-icanon");
    process.on("exit", () => {
      try {
        stty(before);
      } catch {
        // The device has gone, and its settings with it.
      }
    });
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
      process.on(signal, () => process.exit(128 + os.constants.signals[signal]));
    stty("raw", "-echo", "-echonl", "-iexten");
    if (wasChanging) discardWaiting(path, name);
  } catch {
    throw new UsageError(`${name} is a terminal device, and stty could not make it raw; use --serial`);
  }
}

/** Drops the bytes that came before the port was raw, since it has altered them. A second descriptor reads without blocking. */
function discardWaiting(path: string, name: string): void {
  const fd = openWithoutWaiting(path);
  let count = 0;
  try {
    for (let size = 1; size; count += size) size = readSync(fd, Buffer.alloc(4096));
  } catch {
    // Nothing more waits.
  }
  closeSync(fd);
  if (count) remark(`dropped ${plural(count, "byte")} that ${name} had changed before it was made raw`);
}

/** The port must not become our terminal, and need not wait for a carrier. */
export function openWithoutWaiting(path: string): number {
  return openSync(path, constants.O_RDONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
}

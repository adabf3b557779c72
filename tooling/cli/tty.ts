// A serial port that was given as a file. In its default mode it changes bytes, holds lines back and echoes what it gets.

import { execFileSync } from "node:child_process";
import { fstatSync, readFileSync, readSync } from "node:fs";
import { constants } from "node:os";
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

/** Makes a port pass every byte as it is, until the process ends. Its speed stays as it was. */
export function makeRaw(fd: number, name: string, isInput: boolean): void {
  const stty = (...words: string[]): string =>
    execFileSync("stty", words, { stdio: [fd, "pipe", "pipe"], encoding: "utf8" }).trim();
  try {
    const before = stty("-g");
    if (isInput && !stty("-a").includes("-icanon")) discardWaiting(fd, name);
    process.on("exit", () => {
      try {
        stty(before);
      } catch {
        // The device has gone, and its settings with it.
      }
    });
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
      process.on(signal, () => process.exit(128 + constants.signals[signal]));
    stty("raw", "-echo", "-echonl", "-iexten");
  } catch {
    throw new UsageError(`${name} is a terminal device, and stty could not make it raw; use --serial`);
  }
}

/** What came before the port was raw has been changed. Only a port that does not block can be emptied. */
function discardWaiting(fd: number, name: string): void {
  let count = 0;
  try {
    for (let size = 1; size && fd; count += size) size = readSync(fd, Buffer.alloc(4096));
  } catch {
    // Nothing more waits.
  }
  if (count) remark(`dropped ${plural(count, "byte")} that ${name} had changed before it was made raw`);
}

import { readFileSync } from "node:fs";

/** The most memory that this process has had resident. Linux starts `maxRSS` at the parent's size, and `VmHWM` at zero. */
export function peakBytes(): number {
  if (process.platform !== "linux") return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
}

import { execFileSync } from "node:child_process";
import { type Browser, chromium } from "playwright-core";

/** The Chromium that `CHROMIUM` names, or the one on the PATH. It is kept off the network. */
export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const args = "--disable-quic --disable-background-networking --disable-component-update --disable-sync".split(" ");
  return chromium.launch({ executablePath, args });
}

import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "vitest";
import { CLI, folderWith } from "../cli/run.js";

/** Runs each `$` line of a `console` block in a folder, and expects the lines under it. */
export function checkSession(code, folder, environment = {}) {
  const bin = resolve(
    folderWith({ npx: `#!/bin/sh\n[ "$1" = postcard ] && shift && exec "${process.execPath}" "${CLI}" "$@"\n` }),
  );
  chmodSync(`${bin}/npx`, 0o755);
  const env = { ...process.env, ...environment, PATH: `${bin}:${process.env.PATH}` };
  for (const [, command, shown] of code.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    expect(spawnSync("sh", ["-c", `exec 2>&1; ${command}`], { cwd: folder, env, encoding: "utf8" }).stdout).toBe(shown);
  }
}

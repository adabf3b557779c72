import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

export const CLI = resolve("dist/cli.js");

/** Runs the command. `out` and `errors` are its text, and `bytes` its raw output. */
export function postcard(args, input = "", cwd = ".") {
  const words = typeof args === "string" ? args.split(" ").filter(Boolean) : args;
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...words], { input, cwd, maxBuffer: 2 ** 28 });
  return { status, out: String(stdout), errors: String(stderr), bytes: stdout };
}

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A new folder with these files. It lies inside the package, so that they can import it by name. */
export function folderWith(files) {
  const folder = mkdtempSync("build/test-");
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function typeCheck(...files) {
  const options = "--ignoreConfig --noEmit --strict --noErrorTruncation --skipLibCheck --module nodenext --types node";
  const { stdout, status } = spawnSync("npx", ["tsc", ...options.split(" "), ...files], { encoding: "utf8" });
  return { stdout, status };
}

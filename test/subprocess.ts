import { execFileSync } from "node:child_process";
import { realUse } from "../dist/internals.js";

/** The bytes in use, in the heap and outside it, once garbage is collected. */
async function settled() {
  for (let round = 0; round < 4; round++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/**
 * Runs a function in a new process, where `p` is the package, and returns its result. The function
 * is sent as text, so it can use nothing else from its file. `before` runs before the import. Codecs
 * there get their emitted functions as early as they do here.
 */
export function inNode(run, { flags = [], before = "" } = {}) {
  const source = String(run).replace(/__v\w+_import_\d+__/g, "p");
  const path = `Object.assign((await import("./dist/internals.js")).realUse, { messages: ${realUse.messages}, bytes: ${realUse.bytes} })`;
  const program = `${before}; ${path}; const p = await import("postcard-wasm"); console.log(JSON.stringify(await (${source})(${settled})));`;
  const args = ["--expose-gc", ...flags, "--input-type=module", "--eval", program];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

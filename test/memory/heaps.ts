// The heap that objects with integer-like keys take, on each way of decoding them.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** For each set of keys and each way: the heap in use, as a multiple of what `JSON.parse` takes. */
export function heapsOverJson({ canEval, node = process.execPath }) {
  const program = fileURLToPath(new URL("heaps-program.js", import.meta.url));
  const heaps = JSON.parse(execFileSync(node, ["--expose-gc", program, String(canEval)], { encoding: "utf8" }));
  if (!heaps.length) throw new Error("nothing was measured");
  return heaps;
}

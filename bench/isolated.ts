// Runs one exported function in a process of its own, for what needs a clean heap: peak memory.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const self = fileURLToPath(import.meta.url);

/** `module` must export `run` under its own name. The arguments and the result travel as JSON. */
export function isolated<Args extends unknown[], T>(
  module: string,
  run: (...args: Args) => T,
  ...args: Args
): Awaited<T> {
  const command = [...process.execArgv, "--expose-gc", self, JSON.stringify([module, run.name, args])];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" }));
}

if (process.argv[1] === self) {
  const [module, name, args] = JSON.parse(process.argv[2]);
  import(module).then(async (exports) => console.log(JSON.stringify(await exports[name](...args))));
}

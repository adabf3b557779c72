// Runs one exported function in a process of its own, for what needs a clean heap: peak memory.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const self = fileURLToPath(import.meta.url);

export function isolated<T>(module: string, name: string, ...args: unknown[]): T {
  const command = [...process.execArgv, "--expose-gc", self, JSON.stringify([module, name, args])];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" }));
}

if (process.argv[1] === self) {
  const [module, name, args] = JSON.parse(process.argv[2]);
  import(module).then(async (exports) => console.log(JSON.stringify(await exports[name](...args))));
}

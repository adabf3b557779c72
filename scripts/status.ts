import { readFileSync } from "node:fs";

/** The name of each status, by its number. They are defined once, in AssemblyScript. */
export function statusNames(): string[] {
  const names: string[] = [];
  for (const [, name, value] of readFileSync("assembly/wire/status.ts", "utf8").matchAll(/^ +(\w+) = (\d+),$/gm)) {
    names[Number(value)] = name;
  }
  return names;
}

// The names of fields, variants and steps in a program. `assembly/engine/self-describing/names.ts` has their layout.

import type { Rule } from "../../assembly/engine/self-describing/abi.js";
import { Kind } from "../../assembly/wire/kind.js";
import type { Assembler } from "../engine/assembler.js";

export type Key = string | number;

export interface Members {
  count: number;
  rules: Rule | 0;
  limit: number;
  keys: { key: Key; index: number; hasBody?: boolean }[];
}

/** Adds a name where no op will run into it, and returns its offset. */
export function addName(out: Assembler, name: Key): number {
  const offset = out.label();
  if (typeof name === "string") {
    out.emit(Kind.String);
    out.addBytes(new TextEncoder().encode(name));
  } else {
    out.emit(name < 0 ? Kind.Negative : Kind.Unsigned, 8, name | 0, Math.floor(name / 2 ** 32));
  }
  return offset;
}

/** Adds a table and then its names, and returns the offset of each name. */
export function addMembers(out: Assembler, { count, rules, limit, keys }: Members): Map<Key, number> {
  const table = out.emit(count, rules, limit, keys.length) + 3;
  for (const { index, hasBody } of keys) out.emit(0, index, Number(!!hasBody));
  const offsets = new Map<Key, number>();
  for (const [row, { key }] of keys.entries()) {
    out.code[table + 3 * row] = addName(out, key);
    offsets.set(key, out.code[table + 3 * row]);
  }
  return offsets;
}

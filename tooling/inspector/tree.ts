// The spans of a message, nested by their paths.

import { CHECKSUM, type Inspection, NOT_READ } from "../inspect.js";

export interface Branch {
  name: string;
  meanings: string[];
  /** Its bytes, with those of its parts. */
  start: number;
  end: number;
  level: number;
  parent: Branch | undefined;
  hasParts: boolean;
}

export interface Tree {
  /** Each comes before its parts. */
  branches: Branch[];
  /** For each byte, the innermost branch that holds it. */
  owners: Branch[];
  isWhole: boolean;
}

/** It stops after `limit` spans or bytes. */
export function treeOf({ payload, spans }: Inspection, type: string, limit: number): Tree {
  const branches: Branch[] = [];
  const owners: Branch[] = [];
  const open: Branch[] = [];

  for (const [index, { start, path, meaning }] of spans.entries()) {
    if (index >= limit || start >= limit) return { branches, owners, isWhole: false };
    const end = spans[index + 1]?.start ?? payload.length;
    const isOutside = !path.length && (meaning === CHECKSUM || meaning === NOT_READ);
    const steps = path.map((step) => (typeof step === "string" ? step : `[${step}]`));
    const names = isOutside ? [meaning] : [type, ...steps];
    let level = 0;
    while (level < names.length && open[level]?.name === names[level]) level++;
    for (open.length = level; level < names.length; level++) {
      const parent = open.at(-1);
      if (parent) parent.hasParts = true;
      open.push({ name: names[level], meanings: [], start, end, level, parent, hasParts: false });
      branches.push(open[level]);
    }
    const owner = open[open.length - 1];
    if (!isOutside) owner.meanings.push(meaning);
    for (const branch of open) branch.end = end;
    for (let at = start; at < Math.min(end, limit); at++) owners[at] = owner;
  }
  return { branches, owners, isWhole: payload.length <= limit };
}

// What a path can mean, and which meaning wins where a name has several.

import type { Verdict } from "./cfg.js";
import type { Call, Item, Link, Module } from "./crate.js";

/** Something that the user's own source does not define. */
export interface External {
  kind: "external";
  path: string[];
  /** The dependency that the path starts in. */
  link?: Link | undefined;
  /** The module that lacked a name, and the path from that name on. It may still come from a foreign glob there. */
  miss?: { module: Module; rest: string[]; call?: Call };
}

/** `rest` is what the path goes on to name inside a type, such as an associated constant. */
export type Meaning = Module | External | { kind: "item"; item: Item; rest: string[] };

export interface Candidate {
  meaning: Meaning;
  enabled: Verdict;
}

export function external(path: string[]): External {
  return { kind: "external", path };
}

function isSame(one: Meaning, other: Meaning): boolean {
  const spell = ({ path }: External): string => path.join("::").replace(/^(core|alloc)::/, "std::");
  if (one.kind === "external" && other.kind === "external") return spell(one) === spell(other);
  return one.kind === "item" && other.kind === "item" ? one.item === other.item : one === other;
}

/**
 * If only one thing has the name, it must be switched on, since the source compiles. If several do, this throws unless
 * their `cfg` conditions can be decided.
 */
export function choose(found: Candidate[]): Meaning | undefined {
  const doubt = found.find(({ enabled }) => enabled !== true)?.enabled;
  if (doubt && found.some(({ meaning }) => !isSame(meaning, found[0].meaning))) throw doubt;
  const rank = ({ meaning }: Candidate): number =>
    meaning.kind !== "external" ? 0 : meaning.miss?.call ? 1 : meaning.miss ? 3 : 2;
  return found.toSorted((one, other) => rank(one) - rank(other))[0]?.meaning;
}

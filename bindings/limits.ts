import { plural } from "./wording.js";

/** What one message may cost. They hold in both directions. */
export interface Limits {
  /** The size of one message, with its checksum and frame. Default: 128 MiB. */
  maxBytes: number;
  /** Levels of a recursive type. Default: 1,024. */
  maxDepth: number;
  /** Items of seqs, arrays and maps that take no bytes. Default: 1,048,576. */
  maxEmptyItems: number;
}

export const OUT_OF_MEMORY = "the message needs more memory than WebAssembly could get";

export function tooManyBytes(limits: Limits): string {
  return `expected a message of at most ${plural(limits.maxBytes, "byte")} (maxBytes), found a longer one`;
}

export function tooManyEmptyItems(limits: Limits): string {
  return `expected at most ${plural(limits.maxEmptyItems, "item")} of no bytes (maxEmptyItems), found more`;
}

export function tooManyLevels(limits: Limits): string {
  return `expected at most ${plural(limits.maxDepth, "level")} of a recursive type (maxDepth), found more`;
}

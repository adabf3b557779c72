import { type ErrorDetails, PostcardError } from "./errors.js";
import { isError } from "./wording.js";

/** What one message may cost. They hold in both directions. */
export interface Limits {
  /** The size of one message, with its checksum and frame. Default: 128 MiB. */
  maxBytes: number;
  /** Levels of a recursive type. Default: 1,024. */
  maxDepth: number;
  /** Items of seqs, arrays and maps that take no bytes. Default: 1,048,576. */
  maxEmptyItems: number;
}

export function exceeded(limits: Limits, limit: keyof Limits): string {
  return `expected a message within ${limit}, which is ${limits[limit]}, found one past it`;
}

export const OUT_OF_MEMORY = "the message needs more memory than there is";
export const OUT_OF_STACK = "the value nests deeper than the stack allows";

export function outOfMemory(details?: ErrorDetails): PostcardError {
  return new PostcardError("TooLarge", OUT_OF_MEMORY, details);
}

/** No regular expression here: V8 aborts the process if it compiles one with the stack nearly full. */
export function isStackOverflow(thrown: unknown): boolean {
  return (
    isError(thrown) && ["Maximum call stack", "too much recursion"].some((start) => thrown.message.startsWith(start))
  );
}

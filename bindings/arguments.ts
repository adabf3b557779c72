// Checks of what a caller passes. Each throws `BadSchema`.

import { badSchema } from "./errors.js";
import { quote, showValue } from "./wording.js";

/** A misspelt option would otherwise be a checksum that is silently not checked. */
export function checkKeys(object: object, what: string, known: string[]): void {
  checkArgument(typeof object === "object" && object !== null, what, "an object", object);
  const names = new Set(known);
  const unknown = Object.keys(object).find((key) => !names.has(key));
  if (unknown !== undefined) throw badSchema(`expected ${what} among ${known.join(", ")}, found ${quote(unknown)}`);
}

export function checkArgument(holds: boolean, what: string, expected: string, found: unknown): asserts holds {
  if (!holds) throw badSchema(`expected ${what} to be ${expected}, found ${showValue(found)}`);
}

export function checkFlag(flag: boolean, what: string): boolean {
  checkArgument(typeof flag === "boolean", what, "true or false", flag);
  return flag;
}

/** For a count or a number of bytes, where `Infinity` is no limit. */
export function checkSize(size: number, what: string, least: number): void {
  const isSize = (Number.isInteger(size) || size === Infinity) && size >= least;
  checkArgument(isSize, what, `an integer from ${least} up`, size);
}

export function checkOnError(onError: unknown): void {
  checkArgument(onError === undefined || typeof onError === "function", "onError", "a function", onError);
}

import { Status } from "../../assembly/wire/status.js";
import { PostcardError } from "../errors.js";
import { checkArgument } from "../options.js";
import { Fault, faultOf } from "../tape/fault.js";

/** An extension may call a codec on its data, and each such level takes an engine and a copy of that data. */
const MAX_LEVELS = 16;

let levels = 0;

/** By the type or the tag of each, which is its property `key`. `range` says which of those `isValid` takes. */
export function checkExtensions<T>(
  extensions: readonly unknown[],
  key: "type" | "tag",
  isValid: (number: unknown) => boolean,
  range: string,
): Map<bigint, T> {
  const known = new Map<bigint, T>();
  for (const extension of extensions as Record<string, number>[]) {
    const number = extension?.[key];
    checkArgument(isValid(number) && !known.has(BigInt(number)), `an extension's ${key}`, `its own, ${range}`, number);
    known.set(BigInt(number), extension as T);
    for (const method of ["matches", "encode", "decode"]) {
      const given = extension[method];
      checkArgument(typeof given === "function", `an extension's ${method}`, "a function", given);
    }
  }
  return known;
}

/** Runs a user's code, and makes a fault of what it throws. */
export function callExtension<T>(name: string, call: () => T): T {
  if (levels === MAX_LEVELS) {
    throw new Fault(Status.TooDeep, `expected extensions to nest at most ${MAX_LEVELS} deep, found more, or a cycle`);
  }
  levels++;
  try {
    return call();
  } catch (thrown) {
    const isDeep = thrown instanceof PostcardError && thrown.code === "TooDeep";
    throw faultOf(thrown, isDeep ? Status.TooDeep : Status.BadValue, `the extension of ${name} threw`);
  } finally {
    levels--;
  }
}

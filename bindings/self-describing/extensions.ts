import { Status } from "../../assembly/wire/status.js";
import { checkArgument } from "../arguments.js";
import { PostcardError } from "../errors.js";
import { Fault, faultOf } from "../tape/fault.js";
import type { OwnValues } from "./format.js";

/** An extension may call a codec on its data, and each such level takes an engine and a copy of that data. */
const MAX_LEVELS = 16;

let levels = 0;

/** Checks the user's extensions, and maps each one's type or tag to it. `range` says in words what `isValid` takes. */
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

interface Encoder<Content> {
  matches(value: unknown): boolean;
  encode(value: unknown): Content;
}

/**
 * A format's `extend`. It makes a `Value` of the type or the tag of the first extension that matches, and its content.
 */
export function extenderOf<Key extends "type" | "tag", Id, Content>(
  extensions: Map<bigint, Encoder<Content> & Record<Key, Id>>,
  key: Key,
  Value: new (id: Id, content: Content) => object,
): OwnValues["extend"] {
  if (!extensions.size) return undefined;
  return (value) => {
    for (const extension of extensions.values()) {
      if (!extension.matches(value)) continue;
      const id = extension[key];
      const content = callExtension(`${key} ${id}`, () => extension.encode(value));
      return new Value(id, content);
    }
    return undefined;
  };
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

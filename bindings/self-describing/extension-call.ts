import { Status } from "../../assembly/wire/status.js";
import { PostcardError } from "../errors.js";
import { Fault, faultOf } from "../tape/fault.js";
import type { Extension } from "./values.js";

/** An extension may call a codec on its data, and each such level takes an engine and a copy of that data. */
const MAX_LEVELS = 16;

let levels = 0;

/** Runs a user's code, and makes a fault of what it throws. */
export function callExtension<T>({ type }: Extension, call: () => T): T {
  if (levels === MAX_LEVELS) {
    throw new Fault(Status.TooDeep, `expected extensions to nest at most ${MAX_LEVELS} deep, found more, or a cycle`);
  }
  levels++;
  try {
    return call();
  } catch (thrown) {
    const isDeep = thrown instanceof PostcardError && thrown.code === "TooDeep";
    throw faultOf(thrown, isDeep ? Status.TooDeep : Status.BadValue, `the extension of type ${type} threw`);
  } finally {
    levels--;
  }
}

import { FormatOp, Step } from "../../assembly/engine/self-describing/abi.js";
import { checkArgument } from "../arguments.js";
import type { Dialect } from "../engine/assembler.js";
import { addName } from "./names.js";

/** The engine calls itself once for each. */
const MAX_STEPS = 256;

/** Steps lie between dots, and a backslash makes the next character plain. The empty path is the whole value. */
export function queryDialect(path: string): Dialect {
  checkArgument(
    typeof path === "string" && /^([^\\]|\\.)*$/s.test(path),
    "the path",
    "a string with no backslash at its end",
    path,
  );
  const steps = path ? Array.from(`${path}.`.matchAll(/((?:[^\\.]|\\.)*)\./gs), (match) => match[1]) : [];
  checkArgument(steps.length <= MAX_STEPS, "the path", `at most ${MAX_STEPS} steps`, steps.length);
  return (out) => {
    out.emit(FormatOp.Query, steps.length);
    for (const step of steps) {
      const number = /^(0|-?[1-9]\d{0,19})$/.test(step) ? BigInt(step) : 2n ** 64n;
      const kind =
        number < -(2n ** 63n) || number >= 2n ** 64n ? Step.Name : number < 0 ? Step.Negative : Step.Unsigned;
      const words = [number, number >> 32n].map((word) => Number(BigInt.asUintN(32, word)));
      out.emit(step === "*" ? Step.Wildcard : kind, ...words);
      addName(out, step.replace(/\\(.)/gs, "$1"));
    }
  };
}

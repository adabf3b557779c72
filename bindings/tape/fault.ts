import { Status } from "../../assembly/wire/status.js";
import { codeOf, type Path, PostcardError } from "../errors.js";
import { describeValue } from "../schema/describe.js";
import type { Shape } from "../schema/shape.js";
import { showThrown, showValue } from "../wording.js";

/** A failure on its way out of a materializer or a flattener. It gathers its path as the stack unwinds. */
export class Fault {
  /** Innermost first. */
  readonly steps: Path = [];

  constructor(
    readonly status: Status,
    readonly reason: string,
    readonly origin?: { cause: unknown },
  ) {}

  toError(place: { path?: Path; offset?: number } = {}, remark = ""): PostcardError {
    const details = { path: this.steps.reverse(), ...place, ...this.origin };
    return new PostcardError(codeOf(this.status), this.reason + remark, details);
  }
}

export function mismatch(shape: Shape, found: unknown): Fault {
  return new Fault(Status.BadValue, `expected ${describeValue(shape)}, found ${showValue(found)}`);
}

/** Makes a fault of whatever was thrown. Unless it is ours or the call stack's, it gets `status` and `blame`. */
export function faultOf(thrown: unknown, status = Status.BadValue, blame = "a getter or a transform threw"): Fault {
  if (thrown instanceof Fault) return thrown;
  const overflow = thrown instanceof Error && /^(Maximum call stack|too much recursion)/.test(thrown.message);
  if (overflow) return new Fault(Status.TooDeep, "the value nests deeper than the call stack allows");
  return new Fault(status, `${blame} ${showThrown(thrown)}`, { cause: thrown });
}

/** Notes that a failure happened inside `steps`. */
export function within(thrown: unknown, steps: Path): Fault {
  const fault = faultOf(thrown);
  fault.steps.push(...steps.reverse());
  return fault;
}

/** A map's value is found by its key, where that is a primitive. */
export function entrySteps(index: number, key: unknown): Path {
  return typeof key === "object" || typeof key === "function" || typeof key === "symbol" || key === undefined
    ? [index, "value"]
    : [key as Path[number]];
}

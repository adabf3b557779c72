import { Status } from "../../assembly/wire/status.js";
import { codeOf, type Path, PostcardError } from "../errors.js";
import { isStackOverflow, OUT_OF_STACK } from "../limits.js";
import { describeValue } from "../schema/describe.js";
import type { Shape } from "../schema/shape.js";
import { showThrown, showValue } from "../wording.js";

/** A failure on its way out of a materializer or a flattener. It gathers its path as the stack unwinds. */
export class Fault {
  /** Innermost first. */
  readonly steps: Path = [];
  /** Where its item starts in the payload, if no mark leads there. */
  declare inPayload?: number;

  constructor(
    readonly status: Status,
    /** The reason. It is a function if making it takes a regular expression: see `isStackOverflow`. */
    readonly words: string | (() => string),
    readonly origin?: { cause: unknown },
  ) {}

  toError(offset?: number, remark = ""): PostcardError {
    return new PostcardError(
      codeOf(this.status),
      (typeof this.words === "string" ? this.words : this.words()) + remark,
      {
        path: this.steps.reverse(),
        offset,
        ...this.origin,
      },
    );
  }
}

/** A string that is not Unicode or is past its bound. Only these are found late, where strings are joined. */
export class TextFault extends Fault {}

export function mismatch(shape: Shape, found: unknown, expected?: string): Fault {
  return new Fault(Status.BadValue, () => `expected ${expected ?? describeValue(shape)}, found ${showValue(found)}`);
}

/** Makes a fault of whatever was thrown. Unless it is ours or the call stack's, it gets `status` and `blame`. */
export function faultOf(thrown: unknown, status = Status.BadValue, blame = "a getter or a transform threw"): Fault {
  if (thrown instanceof Fault) return thrown;
  if (isStackOverflow(thrown)) return new Fault(Status.TooDeep, OUT_OF_STACK);
  return new Fault(status, () => `${blame} ${showThrown(thrown)}`, { cause: thrown });
}

/** Notes that a failure happened inside `steps`. */
export function within(thrown: unknown, steps: Path): Fault {
  const fault = faultOf(thrown);
  for (const step of steps.reverse()) fault.steps.push(step);
  return fault;
}

/** A map's value is found by its key, where that is a primitive. */
export function entrySteps(index: number, key: unknown): Path {
  return ["string", "number", "bigint", "boolean"].includes(typeof key) ? [key as Path[number]] : [index, "value"];
}

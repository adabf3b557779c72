// Says where and why a message failed.

import { Cause, type Context, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { exceeded, OUT_OF_MEMORY, OUT_OF_STACK } from "../limits.js";
import type { Settings } from "../options.js";
import { describeExcess } from "../schema/describe.js";
import type { ShapeOf } from "../schema/shape.js";
import { Fault, faultOf, within } from "../tape/fault.js";
import type { TapeReader } from "../tape/reader.js";
import { showBytes } from "../wording.js";
import { type Finding, locate, type Spot } from "./locate.js";
import type { Plan } from "./plan.js";

export interface Failure {
  fault: Fault;
  /** Where the failing item starts, from the start of its message. */
  offset: number;
}

/** What a materializer threw. A `BadValue` has a spot, since it belongs to one item. */
export interface Thrown {
  fault: Fault;
  spot: Spot | undefined;
}

export function thrownBy({ transforms }: TapeReader, cause: unknown): Thrown {
  const fault = faultOf(cause, Status.TooLarge, "the host threw");
  return { fault, spot: fault.status === Status.BadValue ? { transforms, inPayload: fault.inPayload } : undefined };
}

/** For a message that the engine refused, or else for one whose materializer threw. */
export function explain(plan: Plan, input: Uint8Array, context: Context, thrown?: Thrown): Failure {
  if (thrown && !thrown.spot) return { fault: thrown.fault, offset: 0 };
  return plan.engines.borrow((engine) => {
    const finding = locate(engine, plan, input, context, thrown?.spot);
    const fault = thrown ? within(thrown.fault, finding.path) : faultFor(plan, finding, engine.reader);
    return { fault, offset: finding.offset };
  });
}

/** `tape` is the memory of the engine that made the finding. */
export function faultFor({ wire, settings }: Plan, finding: Finding, tape: TapeReader): Fault {
  // Only a lack of memory, or an input that another thread is changing, fails once and not twice.
  if (finding.status === Status.Ok || tape.register(Register.Cause) === Cause.Memory) {
    return new Fault(Status.TooLarge, OUT_OF_MEMORY);
  }
  const reason = wire.reasonFor(finding, tape, wire.engines) ?? reasonFor(settings, finding, tape);
  return within(new Fault(finding.status, reason), wire.pathIn?.(tape) ?? finding.path);
}

/** It shows no byte past the one that failed, so that the words do not depend on how much input has come. */
export function bytesNot(tape: TapeReader, expected: string, count = 1, from = tape.register(Register.Cursor)): string {
  const bytes = tape.memory.subarray(from, Math.min(from + count, tape.register(Register.PayloadEnd)));
  return `expected ${expected}, found ${showBytes(bytes)}`;
}

function reasonFor(settings: Settings, { status, shape }: Finding, tape: TapeReader): string {
  const found = tape.register(Register.Found) >>> 0;
  switch (status) {
    case Status.UnexpectedEnd:
      return "expected a checksum, found the end of the input";
    case Status.BadUtf8:
      return bytesNot(tape, "UTF-8", 1, found);
    case Status.BadEncoding:
      return "expected a COBS frame, found one that is cut short";
    case Status.BadCrc:
      return bytesNot(tape, "the checksum of the bytes before it", (settings.crc?.width ?? 0) / 8);
    case Status.TrailingBytes:
      return "expected the end of the message, found more bytes";
    case Status.TooLong:
      return describeExcess(shape as ShapeOf<"list">, found);
    case Status.TooDeep:
      return tape.register(Register.LevelsLeft) ? OUT_OF_STACK : exceeded(settings, "maxDepth");
    case Status.TooLarge:
      return exceeded(settings, shape ? "maxEmptyItems" : "maxBytes");
    default:
      return "expected an integer that a number holds safely, found a larger one";
  }
}

// Says where and why a message failed.

import { Cause, type Context, Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Crc } from "../crc.js";
import { exceeded, OUT_OF_MEMORY, OUT_OF_STACK } from "../limits.js";
import type { Settings } from "../options.js";
import { describeExcess } from "../schema/describe.js";
import type { ShapeOf } from "../schema/shape.js";
import { Fault, faultOf, within } from "../tape/fault.js";
import type { TapeReader } from "../tape/reader.js";
import { plural, showBytes } from "../wording.js";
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
  return within(new Fault(finding.status, reason), [...finding.path, ...(wire.pathIn?.(tape) ?? [])]);
}

/** A reason that shows `count` bytes of input. It shows none after them, so it does not depend on how much has come. */
export function unexpectedBytes(
  tape: TapeReader,
  expected: string,
  count = 1,
  from = tape.register(Register.Cursor),
): string {
  const bytes = tape.memory.subarray(from, Math.min(from + count, tape.register(Register.PayloadEnd)));
  return `expected ${expected}, found ${showBytes(bytes)}`;
}

/** What is cut short, where that is no part of the value. */
function missingPart(tape: TapeReader): string {
  if (tape.register(Register.Cause) !== Cause.Frame) return "a checksum";
  const missing = tape.view.getFloat64(Register.Missing, true);
  return missing ? `${plural(missing, "more byte")} of a frame` : "a length prefix";
}

/** `unread` bytes lie between the value and a right checksum at the frame's end. */
function wrongChecksum({ width, order }: Crc, unread: number, tape: TapeReader): string {
  if (unread) {
    return `expected the checksum, found ${plural(unread, "more byte")} before it; the sender's type may have more fields`;
  }
  const right = tape.memory.slice(Register.Checksum, Register.Checksum + width / 8);
  const reason = unexpectedBytes(tape, `the checksum ${showBytes(right)}`, right.length);
  const isReversed = reason.endsWith(`found ${showBytes(right.reverse())}`);
  return isReversed ? `${reason}; those are reversed, so try the CRC order "${order === "be" ? "le" : "be"}"` : reason;
}

function reasonFor(settings: Settings, { status, shape }: Finding, tape: TapeReader): string {
  const found = tape.register(Register.Found) >>> 0;
  switch (status) {
    case Status.UnexpectedEnd:
      return `expected ${missingPart(tape)}, found the end of the input`;
    case Status.BadVarint:
      return "expected a length prefix, found a varint that does not fit u64";
    case Status.BadUtf8:
      return unexpectedBytes(tape, "UTF-8", 1, found);
    case Status.BadEncoding:
      return "expected a COBS frame, found one that is cut short";
    case Status.BadCrc:
      return wrongChecksum(settings.crc as Crc, found, tape);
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

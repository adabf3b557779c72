// What a serial port's line error means for the messages around it.

import { PostcardError } from "../errors.js";
import { type Gatherer, PLACE_LOST } from "./accumulator.js";
import type { Refused } from "./received.js";

/** Drops the message that the error cut, so that its start is not joined to whatever comes next. */
export function reportLineError(messages: Gatherer<unknown>, cause: Error): Refused {
  const { offset, bytes } = messages.drop();
  const remedy =
    cause.name === "BufferOverrunError"
      ? "open the port with a larger bufferSize"
      : "check the baud rate, the parity and the wiring";
  const ending = messages.isLost() ? `; ${PLACE_LOST}` : "";
  const reason = `expected a whole message, found the port's ${cause.name}: ${remedy}${ending}`;
  return { ok: false, error: new PostcardError("UnexpectedEnd", reason, { offset, cause }), bytes };
}

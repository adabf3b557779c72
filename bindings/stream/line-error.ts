// What a serial port's line error means for the messages around it.

import { PostcardError } from "../errors.js";
import type { Settings } from "../options.js";
import { type Gatherer, PLACE_LOST } from "./accumulator.js";
import type { Refused } from "./received.js";

/** A COBS terminator shows where the next message starts. After a prefix, only a checksum shows a wrong start. */
export function outlivesLineError({ cobs, prefix, crc }: Settings): boolean {
  return cobs || (!!prefix && !!crc);
}

/** Drops the message that the error cut, so that its start is not joined to whatever comes next. */
export function reportLineError(messages: Gatherer<unknown>, settings: Settings, cause: Error): Refused {
  const { offset, bytes } = messages.drop();
  const remedy =
    cause.name === "BufferOverrunError"
      ? "open the port with a larger bufferSize"
      : "check the baud rate, the parity and the wiring";
  const ending = outlivesLineError(settings) ? "" : `; ${PLACE_LOST}`;
  const reason = `expected a whole message, found the port's ${cause.name}: ${remedy}${ending}`;
  return { ok: false, error: new PostcardError("UnexpectedEnd", reason, { offset, cause }), bytes };
}

import { brand } from "../../bindings/brand.js";
import { quote, showText } from "../../bindings/wording.js";
import type { WireErrorValue } from "./definitions.js";

const MEANINGS: Record<WireErrorValue["tag"], string> = {
  FrameTooLong: "the frame is too long for the device",
  FrameTooShort: "the frame is too short",
  DeserFailed: "the device could not decode the request",
  SerFailed: "the device could not encode or send its response",
  UnknownKey:
    "the device has no such path with this request type; the two sides' types may differ, since a key covers both",
  FailedToSpawn: "the device could not run its handler",
  KeyTooSmall: "the key is narrower than the device needs",
};

/** A device's refusal of a call. A server's handler may throw one, too. */
export class WireError extends Error {
  readonly variant: WireErrorValue["tag"];
  /** As it is on the wire, with the lengths of a frame error. */
  readonly value: WireErrorValue;

  constructor(value: WireErrorValue, path?: string) {
    const lengths = "value" in value ? ` ${showText(`${JSON.stringify(value.value)}`)}` : "";
    super(`${value.tag}${lengths}${path === undefined ? "" : ` from ${quote(path)}`}: ${MEANINGS[value.tag]}`);
    this.name = "WireError";
    this.variant = value.tag;
    this.value = value;
  }
}
brand(WireError, "WireError");

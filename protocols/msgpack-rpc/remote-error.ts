import { brand } from "../../bindings/brand.js";
import { isUint8Array } from "../../bindings/bytes.js";
import { abridge, printable, quote, showValue } from "../../bindings/wording.js";

/** The other side's answer that a call failed. A handler may throw one, to answer with a value of its choice. */
export class RemoteError extends Error {
  /** As it is on the wire. */
  readonly value: unknown;

  constructor(value: unknown, method?: string) {
    const text = textIn(value);
    const reason = text ? abridge(printable(text)) : `the error's value is ${showValue(value)}`;
    super(method === undefined ? reason : `${quote(method)} failed: ${reason}`);
    this.name = "RemoteError";
    this.value = value;
  }
}
brand(RemoteError, "RemoteError");

/** A string, or Neovim's `[type, text]`. With `rawStrings`, text comes as bytes. */
function textIn(value: unknown): string | undefined {
  const text: unknown = Array.isArray(value) && value.length === 2 ? value[1] : value;
  if (isUint8Array(text)) return new TextDecoder().decode(text);
  return typeof text === "string" ? text : undefined;
}

// Bytes written as text, as logs, debuggers and source code have them:
//
//   010200C8    01 02 00 c8    01:02:00:c8    [0x01, 0x02]    \x01\x02    [1, 2, 0, 200]
//
// In brackets, a number without `0x` is decimal, since that is how Rust's `{:?}` prints.

import { quote } from "../../bindings/wording.js";
import { InputError } from "./input-error.js";

type Form = "bare" | "decimal" | "0x" | "\\x";

/** It reads a character at a time, so its results do not depend on where the text is cut. */
export class HexReader {
  #bytes: number[] = [];
  #line = 1;
  #depth = 0;
  #form: Form | undefined;
  /** The digits that are not yet a byte. */
  #digits = "";
  /** The bytes that the current number has given. */
  #given = 0;
  #afterBackslash = false;

  /** Without text, the input is over. Yields the bytes before any mistake, and then throws. */
  *read(text?: string): Generator<Uint8Array> {
    try {
      for (const character of text ?? " ") this.#take(character);
      if (text === undefined && this.#depth) this.#fail("a bracket is not closed");
    } finally {
      yield Uint8Array.from(this.#bytes.splice(0));
    }
  }

  #take(character: string): void {
    const isX = character === "x" || character === "X";
    if (this.#afterBackslash) {
      if (!isX) this.#fail(`expected x after a backslash, found ${quote(character)}`);
      this.#afterBackslash = false;
      this.#form = "\\x";
    } else if (isX && this.#digits === "0" && this.#form !== "\\x") {
      [this.#form, this.#digits, this.#given] = ["0x", "", 0];
    } else if (/[\da-f]/i.test(character)) {
      this.#digit(character);
    } else {
      const step = "[{".includes(character) ? 1 : "]}".includes(character) ? -1 : 0;
      const separates = /[\s,;\\]/.test(character) || (!this.#depth && /[:-]/.test(character));
      if (!separates && (!step || this.#depth + step < 0)) this.#fail(`expected hex digits, found ${quote(character)}`);
      this.#endNumber();
      this.#depth += step;
      this.#afterBackslash = character === "\\";
      if (character === "\n") this.#line++;
    }
  }

  #digit(digit: string): void {
    this.#form ??= this.#depth ? "decimal" : "bare";
    this.#digits += digit;
    if (this.#form === "decimal") {
      if (!/^(0|[1-9]\d*)$/.test(this.#digits) || Number(this.#digits) > 255) {
        this.#fail(`expected a decimal byte in brackets, found ${this.#digits}; for hex, add 0x or drop the brackets`);
      }
    } else if (this.#given && (this.#form === "\\x" || this.#depth)) {
      this.#fail(`expected two digits after ${this.#form}, found more`);
    } else if (this.#digits.length === 2) {
      this.#bytes.push(Number.parseInt(this.#digits, 16));
      this.#digits = "";
      this.#given++;
    }
  }

  #endNumber(): void {
    const [form, digits] = [this.#form, this.#digits];
    if (form === "decimal" || (form === "0x" && digits && !this.#given))
      this.#bytes.push(Number.parseInt(digits, form === "0x" ? 16 : 10));
    else if (form && (digits || !this.#given))
      this.#fail("expected two hex digits for each byte, found an odd number; decimal bytes go in brackets");
    [this.#form, this.#digits, this.#given] = [undefined, "", 0];
  }

  #fail(reason: string): never {
    throw new InputError(this.#line, reason);
  }
}

export function parseHex(text: string): Uint8Array {
  const reader = new HexReader();
  const [most, last] = [...reader.read(text), ...reader.read()];
  const bytes = new Uint8Array(most.length + last.length);
  bytes.set(most);
  bytes.set(last, most.length);
  return bytes;
}

/** Whether the start of some text reads as bytes in one of these forms. */
export function looksLikeHex(text: string): boolean {
  try {
    return [...new HexReader().read(text)][0].length > 1;
  } catch {
    return false;
  }
}

// Bytes as numbers: `01 02`, `0102`, `01:02`, `0x01`, `\x01`, `1 A`, and lists in brackets.

import { quote } from "../../../bindings/wording.js";
import { InputError } from "../input-error.js";

export type Radix = 10 | 16;

/**
 * Two digits such as `20` may be hex or decimal, and only other numbers of their style can show which. Until then they
 * are stored as their hex value plus one of these marks.
 */
const UNSURE = { bare: 0x100, list: 0x200 };

type Style = keyof typeof UNSURE;

/** What programs print around a list whose numbers are decimal for sure. */
const DECIMAL_OPENER =
  /^(Buffer\(\d+\) \[Uint8Array\]|Uint8Array\(\d+\)|(new +)?(Uint8Array|Buffer)(\.from)?\(|byte(s|array)\(|vec!|&|\[\]byte|\{ *"?type"?: *["']Buffer["'], *"?data"?:)\s*(?=[[{])/;

const REPEAT = /\[\s*(\w+)\s*;\s*(\d{1,5})\s*\]/;

/** Rewrites the other ways in which languages print bytes. */
function asList(text: string): string {
  return text
    .replace(/^<Buffer\b([^>]*)>$/, (_, hex) => hex.replace(/\b(?=\w)/g, "0x"))
    .replace(/^(?:Ok|Some)\((\[.*\])\)$|^\((\w+,[\w\s,]*)\)$/, (_, list, tuple) => list ?? `[${tuple}]`)
    .replace(/(['"])(0x\w+)\1/g, "$2")
    .replace(new RegExp(REPEAT, "g"), (_, byte, count) => `[${`${byte},`.repeat(Number(count))}]`);
}

export class Numbers {
  depth = 0;
  readonly #radixes: Record<Style, Radix | undefined>;
  /** The first line that had a bare number of one digit. Decimal has those, and so has Arduino's hex. */
  #loneDigit: number | undefined;
  #isDecimalList = false;

  constructor(private readonly given: Radix | undefined) {
    this.#radixes = { bare: given, list: given };
  }

  read(whole: string, line: number): number[] {
    const fail = (reason: string): never => {
      throw new InputError(line, reason);
    };
    if (/\.\.\. ?\d* ?more|…/.test(whole))
      fail("the program that printed this left out the rest; print all the bytes, as with toString('hex')");
    const opener = this.depth ? "" : (DECIMAL_OPENER.exec(whole)?.[0] ?? "");
    if (!this.depth) this.#isDecimalList = !!opener;
    if (REPEAT.test(whole) && !/^(vec!|&)|u8/.test(whole))
      fail("this could be two bytes, or Rust's way to repeat one; use a comma, or write vec! before it");
    const text = asList(whole.slice(opener.length));
    const words: [word: string, style: Style][] = [];
    let depth = this.depth;
    for (const { 0: token, index } of text.matchAll(/\\x\w*|\w+|\S/gi)) {
      // A dash that touches only the number after it is a minus sign.
      const isJoint =
        token === ":" || (token === "-" && (/\w/.test(text[index - 1] ?? "") || !/\w/.test(text[index + 1] ?? "")));
      const isCloser = this.#isDecimalList && ")}".includes(token);
      if (/^\w|^\\x/i.test(token)) words.push([token, depth ? "list" : "bare"]);
      else if ("[{".includes(token)) depth++;
      else if ("]}".includes(token) && depth) depth--;
      else if (!",;".includes(token) && (depth || !(isJoint || isCloser)))
        fail(`expected hex digits, found ${quote(token)}`);
    }
    // In source code, `{ 0x01, 20 }` has a decimal twenty.
    this.#isDecimalList ||= !this.given && words.some(([word, style]) => style === "list" && /^0x/i.test(word));
    const before = { ...this.#radixes };
    try {
      const bytes = words.flatMap(([word, style]) => this.#bytesOf(word, style, line, fail));
      this.depth = depth;
      return bytes;
    } catch (error) {
      Object.assign(this.#radixes, before);
      throw error;
    }
  }

  /** `undefined` while it is not known what an unsure number is. With `isOver`, nothing more can show that. */
  valueOf(number: number, isOver: boolean): number | undefined {
    if (number < UNSURE.bare) return number;
    const style = number < UNSURE.list ? "bare" : "list";
    let radix = this.#radixes[style];
    if (!radix && isOver && style === "bare" && this.#loneDigit) {
      throw new InputError(this.#loneDigit, "these numbers could be hex or decimal; add --radix 16 or --radix 10");
    }
    if (isOver) radix ??= style === "bare" ? 16 : 10;
    return radix && radix * ((number >> 4) & 15) + (number & 15);
  }

  #bytesOf(written: string, style: Style, line: number, fail: (reason: string) => never): number[] {
    const [, prefix, digits] = /^(0x|\\x|)(.*?)(?:_?u8)?$/i.exec(written) ?? [];
    const stray = /[^\da-f]/i.exec(digits)?.[0];
    const advice = /^\p{L}{2}/u.test(digits) ? `; remove ${quote(written)}, or start the line with #` : "";
    if (stray) fail(`expected hex digits, found ${quote(stray)}${advice}`);
    const pairs = (): number[] => Array.from(digits.matchAll(/../g), ([pair]) => Number.parseInt(pair, 16));
    if (prefix) {
      const isOne = style === "list" || prefix[0] === "\\";
      if (digits.length === 1 && prefix[0] === "0") return [Number.parseInt(digits, 16)];
      if (!digits || digits.length % 2 || (isOne && digits.length > 2))
        fail(`expected two digits after ${prefix}, found ${digits.length}`);
      return pairs();
    }

    if (/^0\d\d$/.test(digits) && !this.given)
      fail(
        `${digits} could be octal or decimal; if it is decimal, add --radix 10, and if it is from od, run that with -tx1`,
      );
    const radix = style === "list" && this.#isDecimalList ? 10 : this.#radixes[style];
    const isDecimal = /^\d{1,3}$/.test(digits) && Number(digits) < 256;
    const isHex = digits.length < 3 || (style === "bare" && digits.length % 2 === 0);
    // Decimal is not padded to two digits, and hex bytes do not have three.
    const shown = isHex && (!isDecimal || /^0\d$/.test(digits)) ? 16 : isDecimal && !isHex ? 10 : undefined;
    if (radix === 10 && isDecimal && (this.given || shown !== 16)) return [Number(digits)];
    if (radix === 10 || (style === "list" && !isHex && (radix || !isDecimal))) {
      const kind = radix === 10 ? "a decimal byte" : radix ? "a hex byte" : "a byte";
      fail(
        `expected ${kind}, found ${digits}${radix && !this.given ? "; the numbers before it say so, so mend it or give --radix" : ""}`,
      );
    }
    if (style === "bare" && !isHex) {
      fail(
        `expected two hex digits for each byte, found ${digits.length} in ${quote(digits)}; for decimal bytes, add --radix 10`,
      );
    }
    this.#radixes[style] ??= shown;
    if (shown === 10) return [Number(digits)];
    if (digits.length > 1) return shown || radix ? pairs() : [UNSURE[style] + pairs()[0]];
    if (style === "bare") this.#loneDigit ??= line;
    return [Number.parseInt(digits, 16)];
  }
}

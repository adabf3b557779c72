// A listing with offsets, as Wireshark, xxd, hexdump -C, od -tx1 and tcpdump print one.

import { InputError } from "../input-error.js";

export interface Row {
  /** As it is written, without `0x`. */
  offset: string;
  bytes: number[];
  /** False if the offset could as well be data or a time. */
  isCertain: boolean;
  /** Rows start at multiples of eight. */
  mayBeOffset: boolean;
}

const REMEDY = "list the bytes one by one, with `hexdump -C`, `od -tx1` or plain `xxd`";

/** No tool writes a longer row. */
const MAX_ROW = 1200;

/** `undefined` if the line has no offset before its bytes. */
export function rowOf(text: string, line: number): Row | undefined {
  const [start, prefix, offset, colon, space] = /^(0x)?([\da-f]{4,16})(?: <[^>]*>)?(:?)(\s+)(?=\w)/i.exec(text) ?? [];
  if (!start) return undefined;
  const body = text.slice(start.length);
  // gdb writes 0x before each byte, and without that its numbers are decimal.
  const isDebugger = !!prefix && space === "\t";
  if (isDebugger && /^(0x[\da-f]{2}\s*)+$/i.test(body))
    return { offset, bytes: bytesIn(body.replaceAll("0x", "")), isCertain: true, mayBeOffset: true };
  const hex = withoutTextColumn(body);
  const groups = hex.split(/\s+/);
  const [isZero, isAligned, hasColumn] = [/^0+$/.test(offset), /[08]$/.test(offset), hex !== body];
  const isSingle = groups.every((group) => /^[\da-f]{2}$/i.test(group));
  // xxd writes pairs of bytes in their order. hexdump, od and debuggers write words, whose bytes are swapped.
  const isWords = space.length > 2 || (!!prefix && offset.length >= 8 && !hasColumn);
  const isPaired = !!colon && !isWords && groups.every((group) => /^([\da-f]{2}){1,2}$/i.test(group));
  // od pads decimal numbers to three places.
  const isDecimal = isDebugger || (!colon && /^\w{6,7}$/.test(offset) && /^( {2}\d\d)+$/.test(space + hex));
  if ((isSingle || isPaired) && !isDecimal) {
    const isCertain = isZero || !!colon || hasColumn || (space.length > 1 && isAligned && groups.length > 1);
    return { offset, bytes: bytesIn(hex), isCertain, mayBeOffset: isAligned };
  }
  if (colon || isDecimal || (isZero && offset.length > 5 && groups[0].length !== offset.length)) {
    const remedy = isDebugger ? "list the bytes one by one, with `x/xb`" : REMEDY;
    throw new InputError(
      line,
      `this listing does not have plain hex bytes, or its text column does not match them; ${remedy}`,
    );
  }
  return undefined;
}

/** The text column may itself look like hex, so it is known by matching the bytes before it. */
export function withoutTextColumn(body: string): string {
  if (body.length > MAX_ROW) return body;
  const hex = /^[\da-f\s]*/i.exec(body)?.[0] ?? "";
  for (const { index, 0: gap } of body.slice(0, hex.length + 1).matchAll(/\s{2,}|\s(?=[|>])/g)) {
    const column = body.slice(index + gap.length);
    // A byte has at least two characters in hex, and about one in the column.
    if (column.length > index / 2 + 8) continue;
    const bytes = bytesIn(body.slice(0, index));
    if (shows(column, bytes) || shows(column.replace(/^[|>]|[|<]$/g, ""), bytes)) return body.slice(0, index);
  }
  return body;
}

/** Spaces do not count, since tools add some and editors trim others. */
function shows(column: string, bytes: number[]): boolean {
  const [characters, shown] = [[...column.replace(/\s/g, "")], bytes.filter((byte) => byte !== 0x20)];
  const matches = (all: number[]): boolean =>
    all.length === characters.length &&
    all.every((byte, index) =>
      byte > 0x20 && byte < 0x7f ? characters[index].charCodeAt(0) === byte : !/\w/.test(characters[index]),
    );
  // tcpdump shows a space as a dot.
  return matches(shown) || matches(bytes);
}

function bytesIn(hex: string): number[] {
  return Array.from(hex.matchAll(/\w\w/g), ([pair]) => Number.parseInt(pair, 16));
}

/** Follows the offsets, so that a row that is missing is noticed, and `*` can be filled in. */
export class Listing {
  readonly #first: string;
  /** The radixes in which every offset so far has been right, the likeliest first. */
  #radixes: number[];
  #count = 0;
  #last: number[] = [];
  isRepeating = false;

  constructor(offset: string) {
    this.#first = offset;
    this.#radixes = offset.length === 7 ? [8, 10, 16] : [16, 10, 8];
  }

  /** Whether a word has the form of this listing's offsets. */
  isOffset(word: string): boolean {
    return word.length === this.#first.length && /^[\da-f]+$/i.test(word);
  }

  /** Whether an offset starts another listing, as when a program lists one buffer again and again. */
  isRestart(offset: string): boolean {
    return offset === this.#first || /^0+$/.test(offset);
  }

  /** How often the last row must be repeated to reach `offset`, or `undefined` if it cannot be reached. */
  repeatsBefore(offset: string): number | undefined {
    const repeatsIn = (radix: number): number =>
      (numberIn(offset, radix) - numberIn(this.#first, radix) - this.#count) / (this.#last.length || 1);
    const fits = (repeats: number): boolean =>
      this.isRepeating ? Number.isInteger(repeats) && repeats > 0 : repeats === 0;
    const radixes = this.#radixes.filter((radix) => fits(repeatsIn(radix)));
    if (!radixes.length) return undefined;
    this.#radixes = this.isRepeating ? radixes.slice(0, 1) : radixes;
    return repeatsIn(radixes[0]);
  }

  *advance(repeats: number, bytes: number[]): Generator<number[]> {
    const rows = Math.ceil(4096 / (this.#last.length || 1));
    for (let left = repeats; left > 0; left -= rows) yield new Array(Math.min(left, rows)).fill(this.#last).flat();
    this.#count += repeats * this.#last.length + bytes.length;
    [this.#last, this.isRepeating] = [bytes, false];
    yield bytes;
  }
}

function numberIn(digits: string, radix: number): number {
  return [...digits].every((digit) => Number.parseInt(digit, 16) < radix) ? Number.parseInt(digits, radix) : Number.NaN;
}

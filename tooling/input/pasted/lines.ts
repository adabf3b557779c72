// Tells the form of each line of pasted text, and gives its numbers.

import { quote } from "../../../bindings/wording.js";
import { InputError } from "../input-error.js";
import { base64Bytes, looksLikeBase64 } from "./base64.js";
import { Listing, type Row, rowOf, withoutTextColumn } from "./listing.js";
import { literalBytes } from "./literal.js";
import { withoutPrefix } from "./log-prefix.js";
import { Numbers, type Radix } from "./numbers.js";

export interface TextOptions {
  /** Each line is one message. So is a listing, or a list that runs over several lines. */
  lines?: boolean | undefined;
  /** That of numbers without `0x`. */
  radix?: Radix | undefined;
  base64?: boolean | undefined;
}

export interface Part {
  line: number;
  /** Some may still be `UNSURE`. */
  numbers: number[];
  /** Whether more of the same line, list or listing may follow. */
  isOpen: boolean;
}

/** A line of a log that has only words. */
export class Skipped {
  constructor(readonly line: number) {}
}

/** The length after `xxd -i`'s array, and the place that defmt prints under a message. */
const NO_DATA = /^(unsigned int \w+_len = \d+;|└─.*)$/i;

export class Lines {
  readonly numbers: Numbers;
  #listing: Listing | undefined;
  /** A first row whose offset only the next row can confirm. */
  #doubtful: { row: Row; line: number } | undefined;
  /** Where the open list or listing starts. */
  #start = 0;
  #isStamped = false;
  /** A line of base64 that ended inside a group of four. */
  #unpadded: number | undefined;

  constructor(private readonly options: TextOptions) {
    this.numbers = new Numbers(options.radix);
  }

  /** `isRest` says that the line's start was read already, and `isOpen` that its end is still to come. */
  *read(whole: string, line: number, isRest: boolean, isOpen: boolean): Generator<Part | Skipped> {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: a logger's colours start with an escape
    const text = whole.replace(/\u001b\[[\d;]*m/g, "").trim();
    if (/^(#|\/\/(?!\S+$))/.test(text) || (!text && !this.#listing)) return;
    if (this.options.base64) {
      yield { line, numbers: this.#base64(text, line), isOpen };
      return;
    }
    const isPlain =
      isRest ||
      this.numbers.depth > 0 ||
      (!this.#listing && !this.#doubtful && /^([\da-f]{2} )*[\da-f]{2}$/i.test(text));
    const { rest, isStamped } = isPlain ? { rest: text, isStamped: false } : withoutPrefix(text);
    if (!isPlain && (yield* this.#listed(rest, line))) return;
    if (looksLikeBase64(text) && !/^[\da-fx]+$/i.test(text))
      throw new InputError(line, "this looks like base64; if it is, add --base64");
    // In a log, a time on its own is a line with no bytes.
    if (NO_DATA.test(text) || /^\/\//.test(text) || (this.#isStamped && /^\d\d:\d\d:\d\d$/.test(text))) return;
    this.#isStamped ||= isStamped;
    if (isStamped && isProse(rest)) yield new Skipped(line);
    else if (rest) yield this.#plain(rest, line, isOpen);
  }

  *end(line: number): Generator<Part> {
    yield* this.#closeListing();
    if (this.numbers.depth) throw new InputError(line, `the bracket that opens on line ${this.#start} is not closed`);
  }

  /** Forgets a list or a listing that a mistake has broken. */
  abandon(): void {
    [this.#listing, this.#doubtful, this.numbers.depth] = [undefined, undefined, 0];
  }

  #plain(text: string, line: number, isOpen: boolean): Part {
    const { numbers } = this;
    if (!numbers.depth) this.#start = line;
    if (text === "*")
      throw new InputError(line, "`*` stands for rows that only offsets can count; add -v to od or hexdump");
    if (!numbers.depth && isProse(text) && !/[[{<'"]/.test(text)) {
      throw new InputError(
        line,
        `expected bytes, found ${quote(text)}; start such a line with #, or end its label with a colon`,
      );
    }
    const bare = (): string =>
      withoutTextColumn(text)
        .replace(/\/\*.*?\*\/|(#|\/\/).*|\(\d+ bytes?\)\s*$/g, " ")
        .trim()
        .replace(/^(["'])(.*)\1,?$/, "$2");
    const found = literalBytes(text, line) ?? numbers.read(bare(), line);
    return { line: this.#start, numbers: found, isOpen: isOpen || numbers.depth > 0 };
  }

  #base64(text: string, line: number): number[] {
    if (this.#unpadded && !this.options.lines) {
      throw new InputError(
        this.#unpadded,
        "the base64 ends inside a group of four; if each line is a message, add --lines",
      );
    }
    const bytes = base64Bytes(text, line);
    this.#unpadded = bytes.length % 3 && !/=["']?,?$/.test(text) ? line : undefined;
    return bytes;
  }

  /** Returns whether the line is part of a listing. */
  *#listed(text: string, line: number): Generator<Part, boolean> {
    const row = this.#listing?.isOffset(text) ? { offset: text, bytes: [], isCertain: false } : rowOf(text, line);
    if (this.#listing && text === "*") {
      this.#listing.isRepeating = true;
      return true;
    }
    const repeats = row && this.#listing?.repeatsBefore(row.offset);
    if (row && this.#listing && repeats !== undefined) {
      if (this.#doubtful) yield { line: this.#start, numbers: this.#doubtful.row.bytes, isOpen: true };
      this.#doubtful = undefined;
      for (const numbers of this.#listing.advance(repeats, row.bytes))
        yield { line: this.#start, numbers, isOpen: true };
      return true;
    }
    if (row && this.#listing && !this.#doubtful && !(row.bytes.length && /^0+$/.test(row.offset))) {
      throw new InputError(
        line,
        `the offset ${row.offset} does not follow from the rows before it; a row is missing, or these are not offsets`,
      );
    }
    yield* this.#closeListing();
    // One byte after a longer group is how any grouped hex may end.
    if (!row?.bytes.length || (!row.isCertain && (row.bytes.length < 2 || this.options.radix))) return false;
    [this.#listing, this.#start] = [new Listing(row.offset), line];
    const [numbers] = this.#listing.advance(0, row.bytes);
    if (row.isCertain) yield { line, numbers, isOpen: true };
    else this.#doubtful = { row, line };
    return true;
  }

  *#closeListing(): Generator<Part> {
    const [listing, doubtful] = [this.#listing, this.#doubtful];
    [this.#listing, this.#doubtful] = [undefined, undefined];
    if (doubtful) {
      const remedy = "if it is bytes, add --radix 16, and if not, remove it";
      throw new InputError(doubtful.line, `${doubtful.row.offset} could be bytes, an offset or a time; ${remedy}`);
    }
    if (listing?.isRepeating)
      throw new InputError(this.#start, "the listing ends in `*`, so its length is not known; paste its last line too");
    if (listing) yield { line: this.#start, numbers: [], isOpen: false };
  }
}

/** Words, and nothing that could be bytes with a slip in them. */
function isProse(text: string): boolean {
  const hasWord = /(^|\s)(?=\S*[g-z])\p{L}{3,}/iu.test(text);
  return (
    hasWord &&
    !/(^|\s)(0x)?[\da-f]{2}[\s,:]+(0x)?[\da-f]{2}\b|\[\s*(0x)?[\da-f]+\s*[,\]]|\b[\da-f]{8}|^(\w+\()?b['"]|<Buffer|Array\(/i.test(
      text,
    )
  );
}

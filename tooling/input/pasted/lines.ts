// Tells the form of each line of pasted text, and gives its numbers.

import { quote } from "../../../bindings/wording.js";
import { InputError } from "../input-error.js";
import { withoutColours } from "../text.js";
import { base64Bytes, looksLikeBase64 } from "./base64.js";
import { Listing, type Row, rowOf, withoutTextColumn } from "./listing.js";
import { literalBytes } from "./literal.js";
import { announcesBytes, type Logged, mayHoldBytes, withoutPrefix } from "./log-prefix.js";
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
  /** Some may still wait for their radix. `Numbers.valueOf` gives their bytes. */
  numbers: number[];
  /** Whether more of the same line, list or listing may follow. */
  isOpen: boolean;
}

/** A line of a log that has no bytes. */
export class Skipped {
  constructor(readonly line: number) {}
}

/** A mistake in the line that is being read is thrown. One in an earlier line is yielded. */
export type Result = Part | Skipped | InputError;

/** Zephyr's dumps have no offsets. A message goes on for as long as its rows are full. */
const DUMP_ROW = 16;

/** Labels are remembered up to these sizes, so that memory stays flat. */
const MAX_LABELS = 1000;
const MAX_LABEL = 100;

/** The length after `xxd -i`'s array, the place that defmt prints under a message, and Markdown's fence. */
const NO_DATA = /^(unsigned int \w+_len = \d+;|└─.*|```\w*)$/i;

export class Lines {
  readonly numbers: Numbers;
  #listing: Listing | undefined;
  /** A first row whose offset only the next row can confirm. */
  #doubtful: { row: Row; line: number } | undefined;
  /** Where the open list or listing starts. */
  #start = 0;
  #isStamped = false;
  #isInDump = false;
  /** The labels that have had bytes after them. */
  readonly #labels = new Set<string>();
  /** A line of base64 that ended inside a group of four. */
  #unpadded: number | undefined;

  constructor(private readonly options: TextOptions) {
    this.numbers = new Numbers(options.radix);
  }

  /** `isRest` says that the line's start was read already, and `isOpen` that its end is still to come. */
  *read(whole: string, line: number, isRest: boolean, isOpen: boolean): Generator<Result> {
    const text = withoutColours(whole).trim();
    const { base64, lines } = this.options;
    if ((base64 ? /^(#|\/\/\s)/ : /^(#|\/\/(?!\S+$))/).test(text) || (!text && !this.#listing)) return;
    if (base64) {
      yield this.#base64(text, line, isOpen);
      return;
    }
    if (lines && this.numbers.depth && text.includes("[")) yield* this.#closeList(this.#start);
    const isDumped = /^\s{8,}([\da-f]{2} +){1,16}\|/i.test(whole);
    if (this.#isInDump && !isDumped) yield* this.#closeDump();
    const isPlain =
      isRest ||
      this.numbers.depth > 0 ||
      (!this.#listing && !this.#doubtful && /^([\da-f]{2} )*[\da-f]{2}$/i.test(text));
    const logged = isPlain ? { rest: text, isStamped: false, label: "" } : withoutPrefix(text, line);
    const { rest, isStamped } = logged;
    if (!isPlain && (yield* this.#listed(rest, line))) return;
    if (!isPlain) this.#checkForm(text, rest, line);
    // In a log, a time on its own is a line with no bytes.
    if (NO_DATA.test(text) || /^\/\//.test(text) || (this.#isStamped && /^\d\d:\d\d:\d\d$/.test(text))) return;
    this.#isStamped ||= isStamped;
    if (!rest) return;
    if (this.#isRemark(logged)) {
      yield new Skipped(line);
      return;
    }
    if (logged.label.length < MAX_LABEL && this.#labels.size < MAX_LABELS) this.#labels.add(logged.label);
    const part = this.#plain(rest, line, isOpen);
    this.#isInDump = isDumped && part.numbers.length === DUMP_ROW;
    yield { ...part, isOpen: part.isOpen || this.#isInDump };
  }

  *end(line: number): Generator<Result> {
    yield* this.#closeListing();
    if (this.#isInDump) yield* this.#closeDump();
    if (this.numbers.depth) yield* this.#closeList(this.options.lines ? this.#start : line);
  }

  /** Forgets a list or a listing that a mistake has broken. */
  abandon(): void {
    [this.#listing, this.#doubtful, this.numbers.depth, this.#isInDump] = [undefined, undefined, 0, false];
  }

  #plain(text: string, line: number, isOpen: boolean): Part {
    const { numbers } = this;
    if (!numbers.depth && !this.#isInDump) this.#start = line;
    if (text === "*")
      throw new InputError(line, "`*` stands for rows that only offsets can count; add -v to od or hexdump");
    if (!numbers.depth && hasWord(text) && !mayHoldBytes(text) && !/[[{<'"]/.test(text)) {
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

  /** Refuses what would otherwise pass for hex. `rest` is the text without its prefix. */
  #checkForm(text: string, rest: string, line: number): void {
    if (looksLikeBase64(text) && !/^[\da-fx]+$/i.test(text))
      throw new InputError(line, "this looks like base64; if it is, add --base64");
    if (/^(:|S\d)[\da-f]{8,}$/i.test(text))
      throw new InputError(line, "this is an Intel HEX or S-record file; convert it with `objcopy -O binary`");
    // Grouped hex has groups of one size, and only the last may be shorter.
    const [, first, second, more] = /^([1-9]\d{3,})[\s,;]+(\w+)(?=[\s,;]+(\w)|)/.exec(rest) ?? [];
    const isGrouped =
      second?.length === first?.length || (second.length < first.length && !more && !/^1\d{9}$/.test(first));
    if (first && !this.options.radix && (!isGrouped || /^0x/i.test(second))) throw inDoubt(first, line);
  }

  /** Whether a line of a log has words, or a number such as `retries: 3`, and no bytes. */
  #isRemark({ rest, isStamped, label }: Logged): boolean {
    const isOther = !!label && !announcesBytes(label) && !this.#labels.has(label);
    if (isOther && /^(0|-?[1-9]\d*|0x[\da-f]{1,4}|[a-f]{4,})$/i.test(rest))
      return isStamped || !/^(0x|[a-f])/i.test(rest);
    if (!isStamped || mayHoldBytes(rest) || /^((0x)?[\da-f]+[\s,:;]*)+$|^[[{]/i.test(rest.slice(0, 24))) return false;
    return isOther || hasWord(rest) || !/\d/.test(rest);
  }

  #base64(whole: string, line: number, isOpen: boolean): Part | Skipped {
    // Padding must not pass for the equals sign of a label.
    const bare = whole.replace(/(?<=\S)==?(?=["']?,?(\s|$))/g, (padding) => "~".repeat(padding.length));
    const { rest, isStamped } = /[\s:]/.test(whole) ? withoutPrefix(bare, line) : { rest: whole, isStamped: false };
    const text = rest.replaceAll("~", "=");
    // Many words are base64 too.
    const isWord = /(^|\s)[A-Z]?[a-z]{2,}[.,:!]?(\s|$)/.test(text);
    if (isWord && isStamped && !/[\w+/]{16}|=$/.test(text)) return new Skipped(line);
    if (isWord && (/\s/.test(text) || (text.length > 4 && text.length % 4)))
      throw new InputError(
        line,
        `expected base64, found ${quote(text)}; start such a line with #, or end its label with a colon`,
      );
    if (this.#unpadded && !this.options.lines) {
      throw new InputError(
        this.#unpadded,
        "the base64 ends inside a group of four; if each line is a message, add --lines",
      );
    }
    const numbers = base64Bytes(text, line);
    this.#unpadded = numbers.length % 3 && !/=["']?,?$/.test(text) ? line : undefined;
    return { line, numbers, isOpen };
  }

  /** Returns whether the line is part of a listing. */
  *#listed(text: string, line: number): Generator<Result, boolean> {
    const row = this.#listing?.isOffset(text)
      ? { offset: text, bytes: [], isCertain: false, mayBeOffset: true }
      : rowOf(text, line);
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
    if (row && this.#listing && !this.#doubtful && !(row.bytes.length && this.#listing.isRestart(row.offset))) {
      throw new InputError(
        line,
        `the offset ${row.offset} does not follow from the rows since line ${this.#start}; a row is missing, or these are not offsets`,
      );
    }
    yield* this.#closeListing();
    // One byte after a longer group is how any grouped hex may end.
    if (!row?.bytes.length || (!row.isCertain && (row.bytes.length < 2 || !row.mayBeOffset || this.options.radix)))
      return false;
    [this.#listing, this.#start] = [new Listing(row.offset), line];
    const [numbers] = this.#listing.advance(0, row.bytes);
    if (row.isCertain) yield { line, numbers, isOpen: true };
    else this.#doubtful = { row, line };
    return true;
  }

  *#closeListing(): Generator<Result> {
    const [listing, doubtful] = [this.#listing, this.#doubtful];
    [this.#listing, this.#doubtful] = [undefined, undefined];
    if (doubtful) yield inDoubt(doubtful.row.offset, doubtful.line);
    else if (listing?.isRepeating)
      yield new InputError(this.#start, "the listing ends in `*`, so its length is not known; paste its last line too");
    else if (listing) yield { line: this.#start, numbers: [], isOpen: false };
  }

  *#closeDump(): Generator<Part> {
    this.#isInDump = false;
    yield { line: this.#start, numbers: [], isOpen: false };
  }

  *#closeList(line: number): Generator<InputError> {
    this.numbers.depth = 0;
    yield new InputError(line, `the bracket that opens on line ${this.#start} is not closed`);
  }
}

function inDoubt(number: string, line: number): InputError {
  return new InputError(
    line,
    `${number} could be bytes, an offset or a time; if it is bytes, add --radix 16, and if not, remove it`,
  );
}

function hasWord(text: string): boolean {
  return /(^|\s)(?=\S*[g-z])\p{L}{3,}/iu.test(text);
}

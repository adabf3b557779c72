// Bytes written as text, as logs, debuggers, dump tools and source code have them. `docs/reference/input.md` lists the forms.

import { concatBytes } from "./concat.js";
import { InputError } from "./input-error.js";
import { Lines, type Result, Skipped, type TextOptions } from "./pasted/lines.js";

export { Skipped, type TextOptions };

/** Some bytes, and the line on which their line, list or listing starts. */
export interface Piece {
  line: number;
  bytes: Uint8Array;
}

/** A line longer than this is read before it ends, so that memory stays flat. */
const LONG_LINE = 1 << 16;

/** The start of a line that is plainly bytes, up to where a byte ends. */
const PLAIN_START =
  /^\s*(?:[[{][\w\s]*,(?:[\w\s,]*[,\]}])?|(?:(?:0x|\\x)?[\da-f]{2}[ ,]+|\\x[\da-f]{2}){2,}|[\da-f]{2}(?:[:-][\da-f]{2}){3,}[:-]|(?:[\da-f]{2}){12,})/i;

/** Once a line has proved to be bytes, one more is enough. */
const PLAIN_REST = new RegExp(
  `${PLAIN_START.source}|^\\s*(?:(?:0x)?[\\da-f]{2}[ ,:-]|\\\\x[\\da-f]{2}|\\[\\w*\\])`,
  "i",
);

/**
 * No byte is given until its value is sure, so `[10, 20]` waits for the rest of the input to show its radix.
 * With `lines`, each piece is a whole message, and a mistake costs only its own line. Otherwise a mistake is thrown.
 */
export class HexReader {
  readonly #lines: Lines;
  #line = 1;
  #pending = "";
  #isRest = false;
  #afterReturn = false;
  /** What is read, but stands at or behind a number whose radix is not known. */
  #waiting: Result[] = [];
  /** With `lines`, the message so far. */
  #message: Uint8Array[] = [];

  constructor(private readonly options: TextOptions = {}) {
    this.#lines = new Lines(options);
  }

  /** The line of the first number that waits for its radix. */
  get waitingLine(): number | undefined {
    return this.#waiting[0]?.line;
  }

  /** Without text, the input is over. */
  *read(text?: string): Generator<Piece | InputError | Skipped> {
    if (text === undefined) {
      yield* this.#take(() => this.#lines.read(this.#pending, this.#line, this.#isRest, false));
      yield* this.#take(() => this.#lines.end(this.#line));
      yield* this.#release(true);
      return;
    }
    const [first, ...others] = (this.#afterReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    if (text) this.#afterReturn = text.endsWith("\r");
    this.#pending += first;
    for (const next of others) {
      yield* this.#take(() => this.#lines.read(this.#pending, this.#line, this.#isRest, false));
      [this.#pending, this.#isRest] = [next, false];
      this.#line++;
    }
    // A line that was not plain when it first became long will not become so.
    const isNewlyLong = others.length > 0 || this.#pending.length - text.length <= LONG_LINE;
    if (this.#pending.length > LONG_LINE && isNewlyLong) yield* this.readUnfinished();
  }

  /** Reads what is plainly bytes of a line that has not ended. A live source may never end its lines. */
  *readUnfinished(): Generator<Piece | InputError | Skipped> {
    const { lines, base64 } = this.options;
    const inList = this.#lines.numbers.depth > 0;
    const pattern = base64
      ? /^(?:[\w+/=-]{4}){16,}/
      : inList
        ? /^[\w\s,]*[,\]}]/
        : this.#isRest
          ? PLAIN_REST
          : PLAIN_START;
    const text = lines ? undefined : pattern.exec(this.#pending.slice(0, LONG_LINE))?.[0];
    if (!text) return;
    [this.#pending, this.#isRest] = [this.#pending.slice(text.length), true];
    yield* this.#take(() => this.#lines.read(text, this.#line, true, true));
    yield* this.readUnfinished();
  }

  *#take(parts: () => Iterable<Result>): Generator<Piece | InputError | Skipped> {
    try {
      for (const part of parts()) {
        if (part instanceof InputError && !this.options.lines) throw part;
        this.#waiting.push(part);
        yield* this.#release(false);
      }
    } catch (error) {
      if (!(error instanceof InputError) || !this.options.lines) throw error;
      this.#lines.abandon();
      this.#waiting.push(error);
      yield* this.#release(false);
    }
  }

  *#release(isOver: boolean): Generator<Piece | InputError | Skipped> {
    const { numbers: reader } = this.#lines;
    let done = 0;
    for (const part of this.#waiting) {
      if (part instanceof InputError) this.#message = [];
      if ("numbers" in part && part.numbers.some((number) => reader.valueOf(number, isOver) === undefined)) break;
      done++;
      if (!("numbers" in part)) {
        yield part;
        continue;
      }
      this.#message.push(Uint8Array.from(part.numbers, (number) => reader.valueOf(number, isOver) as number));
      if (part.isOpen && this.options.lines) continue;
      const bytes = concatBytes(this.#message.splice(0));
      if (bytes.length || this.options.lines) yield { line: part.line, bytes };
    }
    if (done) this.#waiting = this.#waiting.slice(done);
  }
}

/** Whether the start of some text reads as bytes in one of these forms. */
export function looksLikeHex(text: string): boolean {
  try {
    const reader = new HexReader();
    const [whole] = /^[\s\S]*[\n\]]|^[\s\S]*(?=\s)|^(..)*/.exec(text) ?? [""];
    const pieces = [...reader.read(`${whole}\n`)];
    return (
      reader.waitingLine !== undefined ||
      pieces.reduce((sum, piece) => sum + ("bytes" in piece ? piece.bytes.length : 0), 0) > 1
    );
  } catch {
    return false;
  }
}

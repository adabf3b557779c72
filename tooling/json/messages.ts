// Where one JSON value ends in bytes, and the next begins.

import { viewOf } from "../../bindings/bytes.js";
import { PostcardError } from "../../bindings/errors.js";
import { exceeded, type Limits } from "../../bindings/limits.js";
import type { Accumulator } from "../../bindings/stream/accumulator.js";
import { Backlog } from "../../bindings/stream/backlog.js";
import { attempt, type Received } from "../../bindings/stream/received.js";
import type { Translator } from "./translator.js";

const [QUOTE, BACKSLASH, NEWLINE, SPACE] = [0x22, 0x5c, 0x0a, 0x20];
const decoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true });

/** Follows brackets and strings, and checks nothing. It goes on where it left off, so a value may come in pieces. */
class EndFinder {
  #depth = 0;
  #inString = false;
  #isEscaped = false;
  /** The last byte that is not white space, and the start of the last line that may be a value of its own. */
  #last = 0;
  #ownLine: number | undefined;

  constructor(private at: number) {}

  /** `undefined` while the value that starts at `from` may go on. */
  find(bytes: Uint8Array, from: number): number | undefined {
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      const step = (byte | 0x20) === 0x7b ? 1 : (byte | 0x20) === 0x7d ? -1 : 0;
      if (this.#inString) {
        this.#inString = this.#isEscaped || byte !== QUOTE;
        this.#isEscaped = !this.#isEscaped && byte === BACKSLASH;
        if (byte === NEWLINE || !(this.#inString || this.#depth)) return this.at + 1;
      } else if (!this.#depth && this.at > from && (byte <= SPACE || byte === QUOTE || step > 0)) {
        return this.at;
      } else {
        if (this.#depth && bytes[this.at - 1] === NEWLINE && /[-\dtfn"{[]/.test(String.fromCharCode(byte))) {
          // No value may start here, so an earlier line was cut short. It may have swallowed the one before this.
          if (!"[{,:".includes(String.fromCharCode(this.#last))) return this.#ownLine ?? this.at;
          this.#ownLine = this.at;
        }
        if (byte > SPACE) this.#last = byte;
        this.#inString = byte === QUOTE;
        this.#depth += step;
        if (step < 0 && this.#depth <= 0) return this.at + 1;
      }
    }
    return undefined;
  }
}

function afterSpace(bytes: Uint8Array, start: number): number {
  let at = start;
  while ([SPACE, NEWLINE, 0x09, 0x0d].includes(bytes[at])) at++;
  return at;
}

/** The first value lies between `from` and `to`, and whatever follows starts at `next`. */
export function valueAt(bytes: Uint8Array): { from: number; to: number; next: number } {
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const from = afterSpace(bytes, hasMark ? 3 : 0);
  const to = new EndFinder(from).find(bytes, from) ?? bytes.length;
  return { from, to, next: afterSpace(bytes, to) };
}

/** `offset` is where the bytes start in their input. */
export function textOf(bytes: Uint8Array, limits: Limits, offset: number): string {
  checkSize(bytes.length, limits, offset);
  try {
    return decoder.decode(bytes);
  } catch {
    throw new PostcardError("BadUtf8", "expected JSON in UTF-8, found other bytes", { offset });
  }
}

export function checkSize(size: number, limits: Limits, offset?: number): void {
  if (size > limits.maxBytes) throw new PostcardError("TooLarge", exceeded(limits, "maxBytes"), { offset });
}

/** After a value past `maxBytes`, no later one can be found. */
export function accumulatorOf(translator: Translator, limits: Limits): Accumulator<unknown> {
  const backlog = new Backlog();
  let position = 0;
  let finder: EndFinder | undefined;
  let isLost = false;

  function drain(isLast: boolean): Received<unknown>[] {
    const results: Received<unknown>[] = [];
    let rest = backlog.bytes;
    while (!isLost) {
      const from = finder ? 0 : afterSpace(rest, 0);
      [rest, position] = [rest.subarray(from), position + from];
      if (!rest.length) break;
      finder ??= new EndFinder(0);
      const end = finder.find(rest, 0);
      isLost = (end ?? rest.length) > limits.maxBytes;
      if (end === undefined && !isLast && !isLost) break;
      const [bytes, offset] = [rest.subarray(0, end), position];
      results.push(attempt(() => translator.parse(textOf(bytes, limits, offset), offset)));
      [rest, position, finder] = [rest.subarray(bytes.length), position + bytes.length, undefined];
    }
    if (rest.length < backlog.length) backlog.replace(rest);
    return results;
  }

  return {
    feed(chunk) {
      const bytes = viewOf(chunk);
      if (!isLost) backlog.append(bytes);
      return drain(false);
    },
    end: () => drain(true),
  };
}

// Any number of JSON values, on a line each or pretty-printed. A broken one costs only itself.

import jsonc, { type ParseError } from "jsonc-parser";
import { isStackOverflow } from "../../bindings/limits.js";
import { quote } from "../../bindings/wording.js";
import type { Parsed } from "../json/parser.js";
import { InputError } from "./input-error.js";
import { linesIn } from "./text.js";

export type JsonValue = (Parsed & { line: number }) | InputError;

/** The characters of a broken value that its error shows. */
const SHOWN = 20;

export class JsonReader {
  /** The value so far, from earlier chunks. */
  #pending = "";
  #line = 1;
  #depth = 0;
  #inString = false;
  #escaped = false;
  /** Inside a line that starts with something other than a value, such as a title. All of it is one error. */
  #inJunk = false;
  /** The last character outside a string that is not white space, and the very last. Empty between values. */
  #last = "";
  #previous = "";

  /** Without text, the input is over. Yields each value as soon as it ends. */
  *read(text?: string): Generator<JsonValue> {
    if (text === undefined) {
      if (this.#last) yield* this.#cut("");
      return;
    }
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const character = text[at];
      if (this.#endsBefore(character)) {
        yield* this.#cut(text.slice(start, at));
        start = at;
      }
      if (this.#endsWith(character)) {
        yield* this.#cut(text.slice(start, at + 1));
        start = at + 1;
      } else if (!this.#last) {
        if (character === "\n") this.#line++;
        start = at + 1;
      }
      this.#previous = character;
    }
    this.#pending += text.slice(start);
  }

  #endsBefore(character: string): boolean {
    if (!this.#last) return false;
    if (this.#inString || this.#inJunk) return character === "\n";
    if (!this.#depth) return character <= " " || '{["'.includes(character);
    // A line that opens a value where none may start: the one before it was cut short.
    return this.#previous === "\n" && (character === "{" || character === "[") && !"[,:".includes(this.#last);
  }

  #endsWith(character: string): boolean {
    if (this.#inString) {
      this.#inString = this.#escaped || character !== '"';
      this.#escaped = !this.#escaped && character === "\\";
      return !this.#inString && !this.#depth;
    }
    if (character <= " " || this.#inJunk) return false;
    this.#inJunk = !this.#last && !/[-\dtfn"{[]/.test(character);
    this.#last = character;
    this.#inString = character === '"';
    if (character === "{" || character === "[") this.#depth++;
    return (character === "}" || character === "]") && !this.#inJunk && --this.#depth <= 0;
  }

  *#cut(end: string): Generator<JsonValue> {
    const text = this.#pending + end;
    // A value that never closed may have swallowed whole lines that follow it.
    const pieces = this.#depth > 0 ? text.split(/(?<=\n)(?=[{[])/) : [text];
    [this.#pending, this.#last, this.#depth, this.#inString, this.#escaped] = ["", "", 0, false, false];
    this.#inJunk = false;
    for (const piece of pieces) {
      yield parse(piece, this.#line);
      this.#line += linesIn(piece);
    }
  }
}

function parse(text: string, line: number): JsonValue {
  const errors: ParseError[] = [];
  try {
    const tree = jsonc.parseTree(text, errors, { disallowComments: true });
    if (tree && !errors.length) return { tree, text, line };
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    return new InputError(line, "the JSON nests too deep");
  }
  const [{ error, offset }] = errors;
  const reason = jsonc
    .printParseErrorCode(error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  const lines = text.slice(0, offset < text.length ? offset : text.trimEnd().length).split("\n");
  const [found] = text.slice(offset, offset + SHOWN).split(/[\r\n]/);
  const place = found ? `at ${quote(found)}` : `after ${quote(lines[lines.length - 1].slice(-SHOWN))}`;
  return new InputError(line + lines.length - 1, `not valid JSON: ${reason}, ${place}`);
}

/** The same values, but with the items of each array in its place. */
export function* itemsOf(values: Iterable<JsonValue>): Generator<JsonValue> {
  for (const value of values) {
    if (value instanceof InputError || value.tree.type !== "array") {
      yield value;
      continue;
    }
    let [line, offset] = [value.line, 0];
    for (const tree of value.tree.children ?? []) {
      line += linesIn(value.text.slice(offset, tree.offset));
      offset = tree.offset;
      yield { tree, text: value.text, line };
    }
  }
}

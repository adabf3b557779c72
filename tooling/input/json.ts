// Any number of JSON values, on a line each or pretty-printed. A broken one costs only itself.

import { type ParseError, printParseErrorCode, visit } from "jsonc-parser";
import { isStackOverflow } from "../../bindings/limits.js";
import { quote } from "../../bindings/wording.js";
import { InputError } from "./input-error.js";
import { type JsonNode, treeOf } from "./json-tree.js";
import { linesIn } from "./text.js";

export type JsonValue = { tree: JsonNode; line: number } | InputError;

/** The characters of a broken value that its error shows. */
const SHOWN = 20;

/** Before a line that opens a container, or is one whole scalar. */
const BEFORE_OWN_LINE = /(?<=\n)(?=[{[]|(?:"(?:[^"\\\n]|\\.)*"|[-\w.+]+)[ \t\r]*(?:\n|$))/;

export class JsonReader {
  /** The value so far, from earlier chunks. */
  #pending = "";
  #line = 1;
  #depth = 0;
  #inString = false;
  #escaped = false;
  /** Inside a line that is one value or one error as a whole, such as a title. */
  #isWholeLine = false;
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
        // It may be the next key of an object that lacks a comma, and must not pass for a string then.
        const isDoubtful = this.#depth > 0 && !"{[\n".includes(character);
        yield* this.#cut(text.slice(start, at));
        start = at;
        if (isDoubtful) [this.#isWholeLine, this.#last] = [true, character];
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
    if (this.#inString || this.#isWholeLine) return character === "\n";
    if (!this.#depth) return character <= " " || '{["'.includes(character);
    // A line that opens a value where none may start: the one before it was cut short.
    if (this.#previous !== "\n" || "[,:".includes(this.#last)) return false;
    return character === "{" || character === "[" || (this.#last !== "{" && /[-\dtfn"]/.test(character));
  }

  #endsWith(character: string): boolean {
    if (this.#inString) {
      this.#inString = this.#escaped || character !== '"';
      this.#escaped = !this.#escaped && character === "\\";
      return !this.#inString && !this.#depth;
    }
    if (character <= " " || this.#isWholeLine) return false;
    this.#isWholeLine = !this.#last && !/[-\dtfn"{[]/.test(character);
    this.#last = character;
    this.#inString = character === '"';
    if (character === "{" || character === "[") this.#depth++;
    return (character === "}" || character === "]") && !this.#isWholeLine && --this.#depth <= 0;
  }

  *#cut(end: string): Generator<JsonValue> {
    const text = this.#pending + end;
    // A value that never closed may have swallowed whole lines that follow it.
    const pieces = this.#depth > 0 ? text.split(BEFORE_OWN_LINE) : [text];
    [this.#pending, this.#last, this.#depth, this.#inString, this.#escaped] = ["", "", 0, false, false];
    this.#isWholeLine = false;
    for (const piece of pieces) {
      yield parse(piece, this.#line);
      this.#line += linesIn(piece);
    }
  }
}

/** `line` is the one that the text starts on. */
export function parse(text: string, line: number): JsonValue {
  const tree = treeOf(text);
  if (tree) return { tree, line };
  const errors: Pick<ParseError, "error" | "offset">[] = [];
  try {
    visit(
      text,
      { onError: (error, offset) => errors.length || errors.push({ error, offset }) },
      { disallowComments: true },
    );
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
  }
  if (!errors.length) return new InputError(line, "not valid JSON");
  const [{ error, offset }] = errors;
  const reason = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  const lines = text.slice(0, offset < text.length ? offset : text.trimEnd().length).split("\n");
  const [found] = text.slice(offset, offset + SHOWN).split(/[\r\n]/);
  const place = found ? `at ${quote(found)}` : `after ${quote(lines[lines.length - 1].slice(-SHOWN))}`;
  return new InputError(line + lines.length - 1, `not valid JSON: ${reason}, ${place}`, offset);
}

/** The same values, but with the items of each array in its place. */
export function* itemsOf(values: Iterable<JsonValue>): Generator<JsonValue> {
  for (const value of values) {
    if (value instanceof InputError || value.tree.type !== "array") {
      yield value;
      continue;
    }
    let [line, offset] = [value.line, 0];
    for (const tree of value.tree.items()) {
      line += linesIn(tree.text.slice(offset, tree.offset));
      offset = tree.offset;
      yield { tree, line };
    }
  }
}

// A JSON value that is read from its text as it is walked. Only the ends of its containers are stored, so that a large
// array costs little more than its text. A number's digits are kept, and nothing here recurses.

import { createScanner } from "jsonc-parser";

export type JsonType = "object" | "array" | "string" | "number" | "boolean" | "null";

const TYPES: Record<string, JsonType> = {
  "{": "object",
  "[": "array",
  '"': "string",
  t: "boolean",
  f: "boolean",
  n: "null",
};

const ZERO = 0x30;

/** Where each container starts and ends, in the order of their starts. */
class Spans {
  length = 0;
  #items = new Int32Array(16);

  open(start: number): number {
    if (2 * this.length === this.#items.length) {
      const larger = new Int32Array(2 * this.#items.length);
      larger.set(this.#items);
      this.#items = larger;
    }
    this.#items[2 * this.length] = start;
    return this.length++;
  }

  close(index: number, end: number): void {
    this.#items[2 * index + 1] = end;
  }

  startAt(index: number): number {
    return this.#items[2 * index];
  }

  endOf(start: number): number {
    let [low, high] = [0, this.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.startAt(middle) < start) low = middle + 1;
      else high = middle;
    }
    return this.#items[2 * low + 1];
  }
}

export class JsonNode {
  readonly type: JsonType;
  readonly end: number;

  constructor(
    readonly text: string,
    private readonly spans: Spans,
    readonly offset: number,
  ) {
    this.type = TYPES[text[offset]] ?? "number";
    this.end = this.type === "object" || this.type === "array" ? spans.endOf(offset) : endOfScalar(text, offset);
  }

  get source(): string {
    return this.text.slice(this.offset, this.end);
  }

  /** For anything but a container. */
  get value(): string | number | boolean | null {
    const { source } = this;
    return this.type === "string" && !source.includes("\\") ? source.slice(1, -1) : JSON.parse(source);
  }

  /** NaN unless it is nothing but digits. It makes no string, which matters in an array of millions. */
  get natural(): number {
    let value = 0;
    for (let at = this.offset; at < this.end; at++) {
      const digit = this.text.charCodeAt(at) - ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : Number.NaN;
    }
    return value;
  }

  /** The items of an array, or the entries of an object. */
  get count(): number {
    let count = 0;
    for (let child = this.first; child; child = child.next) count++;
    return this.type === "object" ? count / 2 : count;
  }

  /** The first thing inside. In an object, keys and values take turns. */
  get first(): JsonNode | undefined {
    return this.#from(this.offset + 1);
  }

  get next(): JsonNode | undefined {
    return this.#from(this.end);
  }

  *items(): Generator<JsonNode> {
    for (let item = this.first; item; item = item.next) yield item;
  }

  *entries(): Generator<[key: JsonNode, value: JsonNode]> {
    for (let key = this.first; key; ) {
      const value = key.next as JsonNode;
      yield [key, value];
      key = value.next;
    }
  }

  #from(start: number): JsonNode | undefined {
    const { text } = this;
    let at = start;
    while (text[at] <= " " || text[at] === "," || text[at] === ":") at++;
    return at >= text.length || text[at] === "]" || text[at] === "}" ? undefined : new JsonNode(text, this.spans, at);
  }
}

function endOfScalar(text: string, start: number): number {
  let at = start + 1;
  if (text[start] === '"') {
    for (; text[at] !== '"'; at++) if (text[at] === "\\") at++;
    return at + 1;
  }
  while (text[at] > " " && text[at] !== "," && text[at] !== "]" && text[at] !== "}") at++;
  return at;
}

function isScalar(first: string, token: string): boolean {
  return (first >= "0" && first <= "9") || first === '"' || /^(-\d|(true|false|null)$)/.test(token);
}

/** `undefined` unless the text is one JSON value. */
export function treeOf(text: string): JsonNode | undefined {
  const scanner = createScanner(text);
  const spans = new Spans();
  const open: number[] = [];
  let wanted: "value" | "key" | "colon" | "comma" = "value";
  let mayClose = false;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const at = scanner.getTokenOffset();
    const token = text[at];
    if (token <= " " && " \t\r\n".includes(token)) continue;
    const opener = open.length ? text[spans.startAt(open[open.length - 1])] : "";
    if (scanner.getTokenError()) return undefined;
    if ((wanted === "comma" || mayClose) && (opener === "[" ? token === "]" : opener === "{" && token === "}")) {
      spans.close(open.pop() as number, at + 1);
      wanted = "comma";
    } else if (wanted === "value" && (token === "[" || token === "{")) {
      open.push(spans.open(at));
      wanted = token === "[" ? "value" : "key";
    } else if (wanted === "value" && isScalar(token, scanner.getTokenValue())) wanted = "comma";
    else if (wanted === "key" && token === '"') wanted = "colon";
    else if (wanted === "colon" && token === ":") wanted = "value";
    else if (wanted === "comma" && token === "," && opener) wanted = opener === "[" ? "value" : "key";
    else return undefined;
    mayClose = token === "[" || token === "{";
  }
  return wanted === "comma" && !open.length ? new JsonNode(text, spans, text.search(/\S/)) : undefined;
}

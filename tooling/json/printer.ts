// From the tape straight to JSON text, as serde_json writes it. No value is built on the way, so
// nothing that a JavaScript value would lose is lost: a NaN's bits, or a map's repeated keys.

import { materializerOf } from "../../bindings/compile/index.js";
import { isOptional, withDefault } from "../../bindings/engine/defaults.js";
import type { Shape, ShapeOf } from "../../bindings/schema/shape.js";
import { checkTagged } from "../../bindings/schema/tagged.js";
import type { TapeReader } from "../../bindings/tape/reader.js";
import { readTapeOf } from "../carrier.js";
import { printAny } from "./any-printer.js";
import { printFloat } from "./floats.js";
import { keyStyle } from "./keys.js";
import { Output, utf8 } from "./output.js";
import { spellTime } from "./times.js";

export type Printer = (tape: TapeReader, out: Output) => void;

const [NULL, TRUE, FALSE, SOME, QUOTE, EMPTY] = /* @__PURE__ */ ["null", "true", "false", '{"some":', '"', "{}"].map(
  utf8,
);
const [COMMA, MINUS, CLOSE] = /* @__PURE__ */ utf8(",-}");

const printers = /* @__PURE__ */ new WeakMap<Shape, Printer>();

export function printerOf(shape: Shape): Printer {
  const printer = printers.get(shape) ?? makePrinter(shape);
  printers.set(shape, printer);
  return printer;
}

/** The JSON of the value at `tape.at`. */
export function jsonAt(tape: TapeReader, shape: Shape): string {
  const out = new Output();
  printerOf(shape)(tape, out);
  return out.unwrite(0);
}

function makePrinter(shape: Shape): Printer {
  switch (shape.kind) {
    case "unit":
      return (_, out) => out.append(NULL);
    case "bool":
      return (tape, out) => out.append(tape.memory[tape.at++] ? TRUE : FALSE);
    case "number":
      return number(shape);
    case "char":
    case "string":
    case "transform": {
      const read = materializerOf(shape);
      return (tape, out) => out.text(JSON.stringify(read(tape)));
    }
    case "bytes":
      return (tape, out) => out.text(`[${tape.bytesAt(tape.take(8)).join()}]`);
    case "any":
      return shape.isTime ? (tape, out) => time(tape, out, shape) : (tape, out) => printAny(tape, out, shape);
    case "option":
      return option(shape, printerOf(shape.inner));
    case "list":
      return repeated("[]", printerOf(shape.item), shape.length);
    case "tuple":
      return inTurn(shape.items.map(printerOf), (index) => (index ? "," : ""), "[]");
    case "record":
      if (shape.attributes?.some(({ omitDefault }) => omitDefault)) return omitting(shape);
      return inTurn(
        shape.items.map(printerOf),
        (index) => `${index ? "," : ""}${JSON.stringify(shape.names[index])}:`,
        "{}",
      );
    case "map": {
      const style = keyStyle(shape.key);
      const key = style === "quoted" ? quoted(printerOf(shape.key)) : printerOf(shape.key);
      const entry = (between: string, ends: string): Printer =>
        inTurn([key, printerOf(shape.value)], (index) => (index ? between : ""), ends);
      return style === "pairs" ? repeated("[]", entry(",", "[]")) : repeated("{}", entry(":", ""));
    }
    case "enum": {
      checkTagged(shape);
      const variants = shape.bodies.map((body, index) => {
        const name = JSON.stringify(shape.names[index]);
        if (shape.tag !== undefined) return tagged(`{${JSON.stringify(shape.tag)}:${name}`, body, shape.content);
        return body ? inTurn([printerOf(body)], () => `${name}:`, "{}") : inTurn([], () => "", [name]);
      });
      return (tape, out) => variants[tape.index()](tape, out);
    }
    case "recur":
      return (tape, out) => printerOf(shape.target)(tape, out);
  }
}

function time(tape: TapeReader, out: Output, shape: Shape): void {
  const text = spellTime(tape.view.getBigInt64(tape.at + 1, true), tape.view.getUint32(tape.at + 9, true));
  if (text) {
    out.text(`"${text}"`);
    tape.take(13);
  } else {
    printAny(tape, out, shape);
  }
}

/** `head` opens the object, and has its tag. */
function tagged(head: string, body: Shape | undefined, content: string | undefined): Printer {
  if (!body) return inTurn([], () => "", [`${head}}`]);
  const print = printerOf(body);
  if (content !== undefined) return inTurn([print], () => `,${JSON.stringify(content)}:`, [head, "}"]);
  return (tape, out) => {
    out.text(head);
    const start = out.length;
    print(tape, out);
    // The body's fields go on in this object.
    if (out.has(start, NULL) || out.has(start, EMPTY)) {
      out.length = start;
      out.put(CLOSE);
    } else {
      out.replace(start, COMMA);
    }
  };
}

/** A record that leaves out the fields which have their defaults. */
function omitting(shape: ShapeOf<"record">): Printer {
  const textOf = (part: Shape, value: unknown): string => readTapeOf(part, value, (tape) => jsonAt(tape, part));
  const fields = shape.items.map((item, index) => ({
    key: `${JSON.stringify(shape.names[index])}:`,
    print: printerOf(item),
  }));
  const defaults = new Map<number, Uint8Array | undefined>();

  /** Made late, since a default may hold this very type. */
  function defaultOf(index: number): Uint8Array | undefined {
    if (!shape.attributes?.[index].omitDefault || defaults.has(index)) return defaults.get(index);
    defaults.set(index, undefined);
    const text = withDefault(shape, index, textOf) ?? (isOptional(shape, index) ? "null" : undefined);
    defaults.set(index, text === undefined ? text : utf8(text));
    return defaults.get(index);
  }

  return (tape, out) => {
    out.text("{");
    const first = out.length;
    for (const [index, { key, print }] of fields.entries()) {
      const start = out.length;
      out.text(start === first ? key : `,${key}`);
      const [at, omitted] = [out.length, defaultOf(index)];
      print(tape, out);
      if (omitted?.length === out.length - at && out.has(at, omitted)) out.length = start;
    }
    out.put(CLOSE);
  };
}

function number(shape: ShapeOf<"number">): Printer {
  const { size, float, wide } = shape.type;
  if (float) return (tape, out) => printFloat(out, tape.view, tape.take(size), size);
  const read = materializerOf(shape);
  if (wide) return (tape, out) => out.text(`${read(tape)}`);
  return (tape, out) => {
    const value = read(tape) as number;
    if (value < 0) out.put(MINUS);
    out.digits(Math.abs(value));
  };
}

function option({ boxed }: ShapeOf<"option">, inner: Printer): Printer {
  return (tape, out) => {
    const start = out.length;
    const isSome = tape.memory[tape.at++];
    if (isSome) inner(tape, out);
    else out.append(NULL);
    // serde_json prints Some(None) as it does None. Here it is wrapped, and so is whatever looks wrapped.
    if (isSome && boxed && (out.has(start, NULL) || out.has(start, SOME))) {
      const text = out.unwrite(start);
      out.append(SOME);
      out.text(text);
      out.put(CLOSE);
    }
  };
}

/** NaN and the infinities are in quotes already. */
function quoted(inner: Printer): Printer {
  return (tape, out) => {
    const start = out.length;
    inner(tape, out);
    if (!out.has(start, QUOTE)) out.text(`"${out.unwrite(start)}"`);
  };
}

/** Prints `open`, then each part after the text that `before` gives for it, and then `close`. */
function inTurn(
  parts: Printer[],
  before: (index: number) => string,
  [open = "", close = ""]: Iterable<string>,
): Printer {
  const texts = parts.map((_, index) => utf8((index ? "" : open) + before(index)));
  const end = utf8((parts.length ? "" : open) + close);
  return (tape, out) => {
    for (let index = 0; index < parts.length; index++) {
      out.append(texts[index]);
      parts[index](tape, out);
    }
    out.append(end);
  };
}

function repeated(ends: string, item: Printer, length?: number): Printer {
  const [open, close] = utf8(ends);
  return (tape, out) => {
    out.put(open);
    for (let index = 0, count = length ?? tape.index(); index < count; index++) {
      if (index) out.put(COMMA);
      item(tape, out);
    }
    out.put(close);
  };
}

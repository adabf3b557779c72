// From the tape straight to JSON text, as serde_json writes it. No value is built on the way, so
// nothing that a JavaScript value would lose is lost: a NaN's bits, or a map's repeated keys.

import { materializerOf } from "../../bindings/compile/index.js";
import type { Shape } from "../../bindings/schema/shape.js";
import type { TapeReader } from "../../bindings/tape/reader.js";
import { printFloat } from "./floats.js";
import { keyStyle } from "./keys.js";

export type Printer = (tape: TapeReader) => string;

const printers = /* @__PURE__ */ new WeakMap<Shape, Printer>();

export function printerOf(shape: Shape): Printer {
  const printer = printers.get(shape) ?? make(shape);
  printers.set(shape, printer);
  return printer;
}

function make(shape: Shape): Printer {
  switch (shape.kind) {
    case "unit":
      return () => "null";
    case "bool":
      return (tape) => (tape.memory[tape.at++] ? "true" : "false");
    case "number": {
      const { size, float } = shape.type;
      if (float) return (tape) => printFloat(tape.view, tape.take(size), size);
      const read = materializerOf(shape);
      return (tape) => `${read(tape)}`;
    }
    case "char":
    case "string":
    case "transform": {
      const read = materializerOf(shape);
      return (tape) => JSON.stringify(read(tape));
    }
    case "bytes":
      return (tape) => `[${tape.bytesAt(tape.take(8)).join()}]`;
    case "option": {
      const inner = printerOf(shape.inner);
      return (tape) => {
        if (!tape.memory[tape.at++]) return "null";
        const text = inner(tape);
        // serde_json prints Some(None) as it does None. Here it is wrapped, and so is whatever looks wrapped.
        return shape.boxed && (text === "null" || text.startsWith('{"some":')) ? `{"some":${text}}` : text;
      };
    }
    case "list":
      return repeated("[", printerOf(shape.item), "]", shape.length);
    case "tuple":
    case "record": {
      const items = shape.items.map(printerOf);
      const [open, close] = shape.kind === "record" ? "{}" : "[]";
      const before = items.map(
        (_, i) => (i ? "," : "") + (shape.kind === "record" ? `${JSON.stringify(shape.names[i])}:` : ""),
      );
      return (tape) => {
        let text = open;
        for (let index = 0; index < items.length; index++) text += before[index] + items[index](tape);
        return text + close;
      };
    }
    case "map": {
      const [key, value] = [printerOf(shape.key), printerOf(shape.value)];
      if (keyStyle(shape.key) === "pairs") return repeated("[", (tape) => `[${key(tape)},${value(tape)}]`, "]");
      const quoted = (text: string): string => (text.startsWith('"') ? text : `"${text}"`);
      return repeated("{", (tape) => `${quoted(key(tape))}:${value(tape)}`, "}");
    }
    case "enum": {
      const names = shape.names.map((name) => JSON.stringify(name));
      const bodies = shape.bodies.map((body) => body && printerOf(body));
      return (tape) => {
        const index = tape.index();
        const body = bodies[index];
        return body ? `{${names[index]}:${body(tape)}}` : names[index];
      };
    }
    case "recur":
      return (tape) => printerOf(shape.target)(tape);
  }
}

function repeated(open: string, item: Printer, close: string, length?: number): Printer {
  return (tape) => {
    // Joined at once: a chain of millions of small strings would take many times the text's memory.
    const items = new Array(length ?? tape.index());
    for (let index = 0; index < items.length; index++) items[index] = item(tape);
    return open + items.join() + close;
  };
}

// A message as a row of a table: a cell for each leaf of its type.

import { materializerOf } from "../../bindings/compile/index.js";
import type { Shape } from "../../bindings/schema/shape.js";
import type { TapeReader } from "../../bindings/tape/reader.js";
import { Output } from "./output.js";
import { printerOf } from "./printer.js";

/** `null` is a None, or a part of another variant. */
export type Cell = string | null;

export interface Columns {
  /** Such as `mode.Move.0`. `isText` says that the device chose the cell's characters. */
  columns: { name: string; isText: boolean }[];
  read(tape: TapeReader): Cell[];
}

type Filler = (tape: TapeReader, row: Cell[]) => void;

/** A longer array is one cell of JSON, as a seq is. */
const MAX_SPREAD_ARRAY = 64;
/** Past this many columns, each further part is one cell of JSON. A type that uses each part twice would never end. */
const MAX_COLUMNS = 2000;

export function columnsOf(root: Shape): Columns {
  const columns: Columns["columns"] = [];
  const uses = new Map<string, number>();
  const out = new Output();

  /** A variant may be called `tag`, and a renamed field may have a dot in its name. */
  function add(name: string, isText: boolean): number {
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    return columns.push({ name: count > 1 ? `${name} (${count})` : name, isText }) - 1;
  }

  function leaf(name: string, isText: boolean, read: (tape: TapeReader) => string): Filler {
    const column = add(name || "value", isText);
    return (tape, row) => {
      row[column] = read(tape);
    };
  }

  function json(shape: Shape, name: string): Filler {
    const print = printerOf(shape);
    return leaf(name, false, (tape) => {
      print(tape, out);
      const text = out.unwrite(0);
      // JSON has NaN and the infinities in quotes.
      return shape.kind === "number" ? text.replaceAll('"', "") : text;
    });
  }

  function visit(shape: Shape, name: string): Filler {
    const inside = (part: Shape, key: string | number): Filler => visit(part, name ? `${name}.${key}` : String(key));
    const all =
      (fillers: Filler[]): Filler =>
      (tape, row) => {
        for (const fill of fillers) fill(tape, row);
      };
    if (columns.length > MAX_COLUMNS || (shape.empty && shape.weight > 1)) return json(shape, name);
    switch (shape.kind) {
      case "char":
      case "string":
      case "transform":
        return leaf(name, true, materializerOf(shape) as (tape: TapeReader) => string);
      case "option": {
        // Empty cells could not tell Some(None) from None.
        if (shape.boxed || mayBeBlank(shape.inner)) return json(shape, name);
        const inner = visit(shape.inner, name);
        return (tape, row) => tape.memory[tape.at++] && inner(tape, row);
      }
      case "list":
        if (!shape.length || shape.length > MAX_SPREAD_ARRAY) return json(shape, name);
        return all(Array.from({ length: shape.length }, (_, index) => inside(shape.item, index)));
      case "tuple":
      case "record":
        if (!shape.items.length) return json(shape, name);
        return all(
          shape.items.map((part, index) => inside(part, shape.kind === "record" ? shape.names[index] : index)),
        );
      case "enum": {
        const column = add(name || "tag", true);
        const bodies = shape.bodies.map((body, index) => body && inside(body, shape.names[index]));
        return (tape, row) => {
          const index = tape.index();
          row[column] = shape.names[index];
          bodies[index]?.(tape, row);
        };
      }
      case "unit":
      case "bool":
      case "number":
      case "bytes":
      case "map":
      case "any":
      case "recur":
        return json(shape, name);
    }
  }

  const fill = visit(root, "");
  return {
    columns,
    read(tape) {
      const row = new Array<Cell>(columns.length).fill(null);
      out.length = 0;
      fill(tape, row);
      return row;
    },
  };
}

/** Whether a value can leave all its cells empty. */
function mayBeBlank(shape: Shape): boolean {
  if (shape.kind === "list") return !!shape.length && mayBeBlank(shape.item);
  return shape.kind === "tuple" || shape.kind === "record" ? shape.items.every(mayBeBlank) : shape.kind === "option";
}

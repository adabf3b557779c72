// The columns of the table of messages, and how a message fills them.

import type { Shape } from "../../bindings/schema/shape.js";
import type { TapeReader } from "../../bindings/tape/reader.js";
import { jsonAt } from "../json/printer.js";

export interface Layout {
  columns: { heading: string; isNarrow: boolean }[];
  /** The text under each heading. */
  read(tape: TapeReader): string[];
}

type Part = [name: string, shape: Shape];

/** With more, a variant's fields would lie far out of view, so they share one column until a variant is chosen. */
const MAX_SHARED_COLUMNS = 12;

/** `variant` is the one whose messages alone are shown, if the type is an enum. */
export function layoutOf(shape: Shape, variant?: number): Layout {
  if (shape.kind !== "enum") {
    const parts = shape.kind === "record" ? partsOf(shape) : whole(shape);
    return { columns: parts.map(columnOf), read: (tape) => parts.map(([, part]) => jsonAt(tape, part)) };
  }
  const bodies = shape.bodies.map((body, index) => (index === (variant ?? index) ? body : null));
  const spread = bodies.map((body) => (body ? partsOf(body) : []));
  const isCrowded = variant === undefined && new Map(spread.flat()).size > MAX_SHARED_COLUMNS;
  const parts = isCrowded ? bodies.map((body) => (body ? whole(body) : [])) : spread;
  // Fields of one name share a column.
  const shared = [...new Map(parts.flat())];
  return {
    columns: [{ heading: "variant", isNarrow: false }, ...shared.map(columnOf)],
    read(tape) {
      const index = tape.index();
      const cells = new Map(parts[index].map(([name, part]) => [name, jsonAt(tape, part)]));
      return [shape.names[index], ...shared.map(([name]) => cells.get(name) ?? "")];
    },
  };
}

function whole(shape: Shape): Part[] {
  return [["value", shape]];
}

function partsOf(shape: Shape): Part[] {
  if (shape.kind === "record") return shape.items.map((item, index) => [shape.names[index], item]);
  return shape.kind === "tuple" ? shape.items.map((item, index) => [String(index), item]) : whole(shape);
}

function columnOf([heading, { kind }]: Part): Layout["columns"][number] {
  return { heading, isNarrow: kind === "number" || kind === "bool" };
}

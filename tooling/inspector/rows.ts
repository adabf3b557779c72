// What the two tables show of a capture.

import type { Capture } from "./capture.js";
import { element } from "./dom.js";
import type { Rows } from "./table.js";
import { grouped, shown } from "./wording.js";

const CELL_LENGTH = 240;

export function messageRows(capture: Capture): Rows {
  const { shape } = capture.plan;
  const parts = shape.kind === "record" ? shape.items : [shape];
  const widths = parts.map(({ kind }) =>
    kind === "number" || kind === "bool" ? "minmax(11ch, 1fr)" : "minmax(16ch, 2fr)",
  );
  return {
    headings: ["#", "offset", ...capture.headings.map((name) => shown(name, CELL_LENGTH))],
    widths: ["12ch 13ch", ...widths].join(" "),
    count: () => capture.starts.length,
    cells: (row) => cellsOf(capture, row),
  };
}

export function badRows(capture: Capture): Rows {
  return {
    headings: ["#", "offset", "cause"],
    widths: "12ch 13ch minmax(16ch, 1fr)",
    count: () => capture.badRows.length,
    cells: (index) => cellsOf(capture, capture.badRows.at(index)),
  };
}

function cellsOf(capture: Capture, row: number): HTMLElement[] {
  const place = [row + 1, capture.starts.at(row)].map((number) => element("span", "muted", grouped(number)));
  const result = capture.read(row);
  if (Array.isArray(result)) return [...place, ...result.map((json) => element("span", "", shown(json, CELL_LENGTH)))];
  return [...place, Object.assign(element("span", "cause", result.message), { title: result.message })];
}

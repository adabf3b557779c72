// What the two tables show of a capture.

import type { Plan } from "../../bindings/engine/plan.js";
import type { Capture } from "./capture.js";
import type { Column } from "./column.js";
import { element } from "./dom.js";
import { layoutOf } from "./layout.js";
import type { Rows } from "./table.js";
import { grouped, shown } from "./wording.js";

const CELL_LENGTH = 240;

/** Some of a capture's rows, in order. */
export interface Listed extends Rows {
  rowAt(index: number): number;
  /** -1 if the row is not listed. */
  indexOf(row: number): number;
}

export function messageRows(capture: Capture, variant: number | undefined): Listed {
  const { columns, read } = layoutOf(capture.plan.shape, variant);
  return listed(capture, variant === undefined ? undefined : capture.rowsWith(variant), capture.planWith(read), {
    headings: columns.map(({ heading }) => shown(heading, CELL_LENGTH)),
    widths: columns.map(({ isNarrow }) => (isNarrow ? "minmax(11ch, 1fr)" : "minmax(16ch, 2fr)")).join(" "),
  });
}

export function badRows(capture: Capture): Listed {
  return listed(capture, capture.badRows, capture.plan, { headings: ["cause"], widths: "minmax(16ch, 1fr)" });
}

/** Without `rows`, it lists them all. */
function listed(
  capture: Capture,
  rows: Column | undefined,
  plan: Plan,
  head: Pick<Rows, "headings" | "widths">,
): Listed {
  const rowAt = (index: number): number => rows?.at(index) ?? index;
  // The columns of the row and the offset are wide enough for the largest number that this source can have.
  const width = `${capture.source.isLive ? 13 : Math.max(9, grouped(capture.source.bytes.length).length + 3)}ch`;
  return {
    headings: ["#", capture.source.lines ? "line" : "offset", ...head.headings],
    widths: `${width} ${width} ${head.widths}`,
    count: () => (rows ?? capture.starts).length,
    cells: (index) => cellsOf(capture, rowAt(index), plan),
    rowAt,
    indexOf: (row) => rows?.indexOf(row) ?? row,
  };
}

function cellsOf(capture: Capture, row: number, plan: Plan): HTMLElement[] {
  const place = [row + 1, capture.starts.at(row)].map((number) => element("span", "muted", grouped(number)));
  const result = capture.read<string[]>(row, plan);
  if (Array.isArray(result)) return [...place, ...result.map((json) => element("span", "", shown(json, CELL_LENGTH)))];
  return [...place, Object.assign(element("span", "cause", result.message), { title: result.message })];
}

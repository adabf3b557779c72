import { stringify } from "csv-stringify/sync";
import type { Cell, Columns } from "./json/cells.js";

/** A spreadsheet runs a cell that starts so, also in full width, and may pass over white space before it. */
const FORMULA = /^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/;

/** After an apostrophe, a spreadsheet takes the rest as text. */
function asText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function csvHeading({ columns }: Columns): string {
  return stringify([columns.map(({ name }) => asText(name))]);
}

export function csvRows({ columns }: Columns, rows: Cell[][]): string {
  const guarded = rows.map((row) => row.map((cell, index) => (cell && columns[index].isText ? asText(cell) : cell)));
  // An empty string is in quotes, and a None is not. A lone None must be too, or its row would be a blank line.
  return stringify(guarded, {
    quoted_match: /[\r\n;]/,
    quoted_empty: columns.length === 1 ? true : undefined,
    cast: { string: (value) => (value ? value : { value, quoted_empty: true }) },
  });
}

import type { Docs } from "../../origin.js";
import { docComment } from "../names.js";

const MAX_INLINE = 60;

export function fitsLine(entries: string[], docs: Docs | undefined): boolean {
  const line = entries.join(", ");
  return line.length <= MAX_INLINE && !line.includes("\n") && !docs?.members.some(({ text }) => text);
}

export function indented(lines: string[]): string {
  return `\n${lines.join("\n")}`.replaceAll("\n", "\n  ");
}

export function braces(entries: string[], separator: string, docs: Docs | undefined): string {
  if (fitsLine(entries, docs)) return entries.length ? `{ ${entries.join(`${separator} `)} }` : "{}";
  return `{${indented(entries.flatMap((entry, i) => [...docComment(docs?.members[i]?.text), entry.replace(": \n", ":\n") + separator]))}\n}`;
}

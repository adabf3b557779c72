// What a generated file has beside its types: where it came from, what to beware of, and the crate's constants.

import type { Constant, Warning } from "../catalogue.js";
import { commentText, docComment, type Identifiers, stringLiteral } from "./names.js";

export interface Preface {
  source: string;
  flags: string;
  warnings: Warning[];
  constants: Constant[];
}

export const NO_PREFACE: Preface = { source: "a schema", flags: "none", warnings: [], constants: [] };

export function headingLines({ source, flags, warnings }: Preface): string[] {
  return [
    "Written by `postcard gen`. Change its source, and not this file.",
    `Source: ${source}`,
    `Flags: ${flags}`,
    ...warnings.map(({ text }) => `Warning: ${text}`),
  ];
}

export function heading(preface: Preface): string {
  return headingLines(preface)
    .map((line) => `// ${commentText(line)}`)
    .join("\n");
}

/** `spell` declares one, given its literal, or leaves it out. Call this after the types have claimed their names. */
export function constantsIn(
  { constants }: Preface,
  identifiers: Identifiers,
  spell: (name: string, literal: string, constant: Constant) => string | undefined,
): string[] {
  const lines = constants.flatMap((constant) => {
    const { name, value, doc } = constant;
    const line = spell(
      identifiers.claim(name),
      typeof value === "string" ? stringLiteral(value) : String(value),
      constant,
    );
    return line ? [...docComment(doc), line] : [];
  });
  return lines.length ? [lines.join("\n")] : [];
}

export function isExactNumber({ value }: Constant): boolean {
  return typeof value === "string" || Number.isSafeInteger(Number(value));
}

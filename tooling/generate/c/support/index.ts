import type { CodecOptions } from "../../../../bindings/options.js";
import { piecesReachedFrom } from "../../pieces.js";
import { guarded } from "../syntax.js";
import { checksumSection } from "./checksum.js";
import { CURSORS } from "./cursors.js";
import { FRAMES } from "./frames.js";
import { NUMBERS } from "./numbers.js";
import type { Section } from "./section.js";
import { TEXT } from "./text.js";
import { TYPES } from "./types.js";

/** The sections that some code uses: those that go before its types, and those that go before its functions. */
export function supportFor(code: string, { crc }: CodecOptions): { types: string[]; functions: string[] } {
  const functions = [...CURSORS, ...NUMBERS, ...TEXT, ...FRAMES, ...(crc ? [checksumSection(crc)] : [])];
  const pieces = [...TYPES, ...functions].map((section) => ({ ...section, names: namesIn(section) }));
  const reached = new Set(piecesReachedFrom(code, pieces).map(({ name }) => name));
  const spell = (sections: Section[]): string[] =>
    sections.filter(({ name }) => reached.has(name)).map(({ name, code }) => guarded(name, code.trim()));
  return { types: spell(TYPES), functions: spell(functions) };
}

function namesIn({ code }: Section): string[] {
  return Array.from(code.matchAll(/^(?:static inline \w+|\}) (\w+)/gm), (match) => match[1]);
}

// Schemas as one module for Espruino, which has no WebAssembly: the types, and the pieces that they reach.

import type { CodecOptions } from "../../../bindings/options.js";
import type { Root } from "../definitions.js";
import { Identifiers, SCRIPT_KEYWORDS } from "../names.js";
import { constantsIn, heading, isExactNumber, NO_PREFACE, type Preface } from "../preface.js";
import { ACCUMULATORS } from "./accumulator.js";
import { codecPieces } from "./codec.js";
import { CONTAINERS } from "./containers.js";
import { CORE, type Pieces } from "./core.js";
import { NUMBERS } from "./numbers.js";
import { TEXT } from "./text.js";
import { spellTypes } from "./types.js";

const LEGEND = "// A type has w(out, value), which writes, and r(input), which reads.";

export function generateEspruino(roots: Root[], framing: CodecOptions, preface: Preface = NO_PREFACE): string {
  const exported = new Identifiers(`${SCRIPT_KEYWORDS} limits __proto__`);
  const types = spellTypes(roots, exported);
  const constants = constantsIn(preface, exported, (name, literal, constant) =>
    isExactNumber(constant) ? `exports.${name} = ${literal};` : undefined,
  );
  const parts = [...CORE, ...NUMBERS, ...TEXT, ...CONTAINERS];
  const mayBeUnfit = reachedFrom(types, parts).some((piece) => piece.includes("isUnfit"));
  const pieces = [...parts, ...ACCUMULATORS, ...codecPieces(framing, mayBeUnfit)];
  return `${[heading(preface), LEGEND, ...reachedFrom(types, pieces), types, ...constants].join("\n\n")}\n`;
}

/** The pieces that some code names, directly or not, in their own order. */
function reachedFrom(code: string, pieces: Pieces): string[] {
  const byName = new Map(pieces.map((piece) => [/^(?:function|var) (\w+)/m.exec(piece)?.[1], piece]));
  const reached = new Set<string>();
  function visit(source: string): void {
    // Strings, comments and properties match too, whole, so that no word inside them does.
    for (const [word] of source.matchAll(/"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\/|\.?\w+/g)) {
      const piece = byName.get(word);
      if (!piece || reached.has(piece)) continue;
      reached.add(piece);
      visit(piece);
    }
  }
  visit(code);
  return pieces.filter((piece) => reached.has(piece)).map((piece) => piece.trim());
}

// Schemas as one module for Espruino, which has no WebAssembly: the types, and the pieces that they reach.

import type { CodecOptions } from "../../../bindings/options.js";
import type { Root } from "../definitions.js";
import { Identifiers, SCRIPT_KEYWORDS } from "../names.js";
import { piecesReachedFrom } from "../pieces.js";
import { constantsIn, heading, isExactNumber, NO_PREFACE, type Preface } from "../preface.js";
import { codecPieces } from "./codec.js";
import { CONTAINERS } from "./containers.js";
import { CORE, type Pieces } from "./core.js";
import { NUMBERS } from "./numbers.js";
import { TEXT } from "./text.js";
import { spellTypes } from "./types.js";

const LEGEND = "// A type is data, with the two methods of its kind: w(out, value) writes, and r(input) reads.";

/** In a function, since Espruino parses a body only when it is called. */
const RESERVED = `// Espruino reserves the word "of". A minifier that sees it used gives that name to no variable.
(function () { of; });`;

export function generateEspruino(roots: Root[], framing: CodecOptions, preface: Preface = NO_PREFACE): string {
  const exported = new Identifiers(`${SCRIPT_KEYWORDS} limits __proto__`);
  const types = spellTypes(roots, exported);
  const constants = constantsIn(preface, exported, (name, literal, constant) =>
    isExactNumber(constant) ? `exports.${name} = ${literal};` : undefined,
  );
  const pieces = [...CORE, ...NUMBERS, ...TEXT, ...CONTAINERS, ...codecPieces(framing)];
  return `${[heading(preface), LEGEND, RESERVED, ...reachedFrom(types, pieces), types, ...constants].join("\n\n")}\n`;
}

function reachedFrom(code: string, pieces: Pieces): string[] {
  const named = pieces.map((piece) => ({
    code: piece.trim(),
    names: /^(?:function|var) (\w+)/m.exec(piece)?.slice(1) ?? [],
  }));
  return piecesReachedFrom(code, named).map((piece) => piece.code);
}

// Schemas as one header for C99 and C++: first the types, then the support code, then each type's functions.

import type { CodecOptions } from "../../../bindings/options.js";
import type { Node } from "../../../bindings/schema/node.js";
import { isNumberKind } from "../../../bindings/schema/numbers.js";
import { nameRoots, type Root } from "../definitions.js";
import { layOut } from "../layout.js";
import { headingLines, NO_PREFACE, type Preface } from "../preface.js";
import { hasFeed, messageFunctions } from "./messages.js";
import { asciiStemOf, Scope } from "./names.js";
import { defineStructs } from "./structs.js";
import { supportFor } from "./support/index.js";
import { comment, fingerprint, guarded, integerLiteral, macros, stringLiteral } from "./syntax.js";

export function generateC(roots: Root[], framing: CodecOptions, preface: Preface = NO_PREFACE): string {
  const scope = new Scope();
  const namedRoots = nameRoots(roots, { claim: (wish) => scope.type(wish) });
  // Most compounds are declared in place, so a name is claimed only when it turns out to be needed.
  const layouts = layOut(namedRoots, { nameOf: asciiStemOf, hasRustNames: true, needsRecord });
  const [types, functions]: string[][] = [[], []];
  for (const definition of defineStructs(layouts, scope)) {
    const { name, compound } = definition;
    // Two headers may have the same type. If theirs differ, so do the guards, and the compiler reports the clash.
    const guard = `${name}_${fingerprint(withoutComments(definition.types) + definition.functions)}`;
    types.push(guarded(guard, definition.types));
    if (definition.functions) functions.push(guarded(`${guard}_FIELDS`, definition.functions));
    const message = compound && layouts.messages.get(compound);
    const code = message && messageFunctions(definition, message, framing);
    if (code) functions.push(guarded(`${name}_${fingerprint(code)}_MESSAGE`, code));
  }
  const support = supportFor([...types, ...functions].join("\n"), framing);
  const sections = [
    `/* SPDX-License-Identifier: MIT */\n${comment([...headingLines(preface), "", usage(framing)].join("\n")).join("\n")}`,
    "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>",
    ...constantsOf(preface, scope),
    ...support.types,
    ...types,
    "/* The support code, which the functions after it share. */",
    ...support.functions,
    "/* The functions of each type. */",
    ...functions,
  ];
  return `${sections.join("\n\n")}\n`;
}

/** An array and a number are no structs in C. */
function needsRecord({ kind }: Node): boolean {
  return kind === "array" || isNumberKind(kind);
}

function withoutComments(code: string): string {
  return code.replace(/ *\/\*[\s\S]*?\*\/\n/g, "");
}

function usage(framing: CodecOptions): string {
  const lines = `For a type Name:
  Name_encode    writes a message, and sets *size.
  Name_decode    reads the first message, and sets *used.${framing.cobs ? " It unstuffs the frame where it lies." : ""}
  Name_size      gives the size of a message, or 0 for a value that cannot be sent.
  Name_MAX_SIZE  is the size of the largest message, if there is one.`;
  const feed = "\n  Name_feed      takes one byte. If that ends a message, it returns true and sets *status.";
  return `${lines}${hasFeed(framing) ? feed : ""}\nUse a value that was read only if the status is POSTCARD_OK.`;
}

/** A macro would replace its name in all the firmware, so each begins with the name of its crate or file. */
function constantsOf({ source, constants }: Preface, scope: Scope): string[] {
  const owner = asciiStemOf(source.replace(/.* of the crate |\.\w+$/g, "")).toUpperCase();
  const all = constants.flatMap(({ name, value, doc }) => {
    const literal = typeof value === "string" ? stringLiteral(value) : integerLiteral(value);
    return literal ? { name: scope.constant(`${owner}_${name}`), literal, doc } : [];
  });
  const code = macros(all).join("\n");
  return all.length ? [guarded(`CONSTANTS_${fingerprint(withoutComments(code))}`, code)] : [];
}

// String constants.

import type { Module } from "./crate.js";
import type { Names } from "./names.js";
import type { Syntax } from "./syntax.js";

const MAX_STEPS = 16;

/** The value of a literal, of `concat!` on literals, or of a constant that is one of these. */
export function stringOf(expression: Syntax | undefined, module: Module, names: Names, steps = 0): string | undefined {
  if (!expression || steps > MAX_STEPS) return undefined;
  if (isLiteral(expression)) return expression.string;
  if (expression.kind === "MacroInvocation" && expression.children[0].segments.at(-1) === "concat") {
    const { text, children } = expression.children[2];
    const parts = children.filter(isLiteral);
    const rest = parts.reduce((left, part) => left.replace(part.text, ""), text);
    return /^.[\s,]*.$/.test(rest) ? parts.map(({ string }) => string).join("") : undefined;
  }
  const meaning = expression.kind.endsWith("Identifier")
    ? names.resolve(expression.segments, module, expression)
    : undefined;
  if (meaning?.kind !== "item" || meaning.rest.length || meaning.item.syntax.kind !== "ConstItem") return undefined;
  return stringOf(meaning.item.syntax.after("="), meaning.item.module, names, steps + 1);
}

function isLiteral({ kind, text }: Syntax): boolean {
  return kind.endsWith("String") && /^r?#*"/.test(text);
}

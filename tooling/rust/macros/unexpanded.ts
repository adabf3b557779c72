// What a macro call that cannot be expanded may do to the names in it.

import { isWord, type Token } from "./tokens.js";

const DECLARING = ["struct", "enum", "union", "type", "const", "mod", "as"];

/** A macro may be handed these to implement something for them, but does not define them anew. */
const BUILT_IN = /^([ui](\d+|size)|f32|f64|bool|char|str|String|Vec|Box|Option|Result|crate|self|super|Self)$/;

export function wordsIn(tokens: Token[]): string[] {
  return tokens.flatMap((token) =>
    typeof token !== "string" ? wordsIn(token.tokens) : isWord(token) ? token.replace(/^r#/, "") : [],
  );
}

/** The names that follow a keyword such as `struct`, and those that stand on their own as arguments. */
export function mayDefine(macro: string, tokens: Token[]): string[] {
  if (/^(impl|derive|register|export)/.test(macro)) return declaredIn(tokens);
  const isArgument = (token: Token, index: number): boolean =>
    isWord(token) &&
    !BUILT_IN.test(token) &&
    tokens[index + 1] !== "::" &&
    (!index || typeof tokens[index - 1] !== "string" || [",", ";", "pub"].includes(tokens[index - 1] as string));
  return [...declaredIn(tokens), ...wordsIn(tokens.filter(isArgument))];
}

function declaredIn(tokens: Token[]): string[] {
  return tokens.flatMap((token, index) => {
    if (typeof token !== "string") return declaredIn(token.tokens);
    if (token === "use")
      return wordsIn(tokens.slice(index, tokens.indexOf(";", index))).filter((word) => /^[A-Z]/.test(word));
    const isCast = tokens[index - 1] === "as" && BUILT_IN.test(token);
    return DECLARING.includes(tokens[index - 1] as string) && !isCast ? wordsIn([token]) : [];
  });
}

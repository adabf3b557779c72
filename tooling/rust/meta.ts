// The contents of one attribute, parsed.

import type { Refusal } from "./refusal.js";
import type { Syntax } from "./syntax.js";

/** `name`, `name = "value"` or `name(list)`. */
export interface Meta {
  /** The last segment of its path. */
  name: string;
  path: string[];
  value: string | undefined;
  list: Meta[];
  /** All of it, with a space between its tokens. */
  text: string;
  at: Syntax;
  /** Set where a `cfg_attr` around it could not be decided. */
  doubt?: Refusal;
  /** The condition of the innermost `cfg_attr` around it. */
  under?: Meta;
}

export function metaOf(tokens: Syntax[]): Meta {
  const end = tokens.findIndex(({ kind }) => kind === "=" || kind.endsWith("Tokens"));
  const path = (end < 0 ? tokens : tokens.slice(0, end))
    .filter(({ kind }) => kind !== "::")
    .flatMap(({ segments }) => segments);
  const last = tokens[tokens.length - 1];
  const groups: Syntax[][] = [[]];
  for (const token of last.kind === "ParenthesizedTokens" ? last.children.slice(1, -1) : []) {
    if (token.kind === ",") groups.push([]);
    else groups[groups.length - 1].push(token);
  }
  return {
    name: path.at(-1) ?? "",
    path,
    value: last.kind.endsWith("String") ? last.string : undefined,
    list: groups.filter((group) => group.length).map(metaOf),
    text: tokens.map(({ text }) => text).join(" "),
    at: tokens[0],
  };
}

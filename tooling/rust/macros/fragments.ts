// Where a fragment such as `$name:ty` ends. The source is taken to compile, so this finds ends and checks nothing.

import { isGroup, isKeyword, isWord, type Token } from "./tokens.js";

/** Gives the index after the fragment that starts at `at`, or `undefined` if none starts there. */
type Scanner = (tokens: Token[], at: number) => number | undefined;

/** What an earlier macro may have matched a fragment as, beside its own kind. */
const ALSO: Record<string, string[]> = {
  expr: ["literal", "path", "block"],
  ty: ["path"],
  path: ["ty"],
  meta: ["path"],
};

export function endOfFragment(kind: string, tokens: Token[], at: number): number | undefined {
  const first = tokens[at];
  if (kind === "tt") return first === undefined ? undefined : at + 1;
  if (!isGroup(first, "")) return SCANNERS[kind]?.(tokens, at);
  const { fragment = "" } = first;
  if (kind === "literal" && fragment === "expr")
    return literal(first.tokens, 0) === first.tokens.length ? at + 1 : undefined;
  if (fragment === kind || ALSO[kind]?.includes(fragment)) return kind === "expr" ? expression(tokens, at) : at + 1;
  return ["vis", "item"].includes(kind) ? SCANNERS[kind](tokens, at) : undefined;
}

const one =
  (test: (token: Token) => boolean): Scanner =>
  (tokens, at) =>
    at < tokens.length && test(tokens[at]) ? at + 1 : undefined;

const until =
  (...ends: string[]): Scanner =>
  (tokens, at) => {
    let end = at;
    while (end < tokens.length && !ends.includes(tokens[end] as string)) end++;
    return end > at ? end : undefined;
  };

const isLifetime = (token: Token): boolean => typeof token === "string" && /^'[^']+$/.test(token);
const isLiteral = (token: Token): boolean => typeof token === "string" && /^\d|^(true|false)$|.["']#*$/s.test(token);
const isName = (token: Token): boolean => isWord(token) && !isKeyword(token);

const literal: Scanner = (tokens, at) => one(isLiteral)(tokens, tokens[at] === "-" ? at + 1 : at);

/** From a `<` to its `>`. */
function afterAngles(tokens: Token[], at: number): number {
  let [end, depth] = [at, 0];
  do {
    const token = tokens[end++];
    if (typeof token === "string" && /^(<+|>+)$/.test(token)) depth += token[0] === "<" ? token.length : -token.length;
  } while (depth > 0 && end < tokens.length);
  return end;
}

const path: Scanner = (tokens, at) => {
  let end = tokens[at] === "::" ? at + 1 : at;
  if (!isName(tokens[end]) && tokens[end] !== "<") return undefined;
  for (; ; end++) {
    if (isWord(tokens[end])) end++;
    if (tokens[end] === "<" || tokens[end] === "<<") end = afterAngles(tokens, end);
    if (tokens[end] !== "::") return end;
  }
};

const type: Scanner = (tokens, at) => {
  const first = tokens[at];
  if (isGroup(first, "(") || isGroup(first, "[") || isGroup(first, "") || first === "!") return at + 1;
  if (["&", "&&", "*"].includes(first as string)) {
    const lifetime = Number(isLifetime(tokens[at + 1]));
    return type(tokens, at + 1 + lifetime + Number(["mut", "const"].includes(tokens[at + 1 + lifetime] as string)));
  }
  if (["dyn", "impl", "fn", "unsafe", "extern", "for"].includes(first as string)) {
    let end = at;
    while (end < tokens.length && ![",", ";", "=", "=>", ">", "|"].includes(tokens[end] as string))
      end = tokens[end] === "<" ? afterAngles(tokens, end) : end + 1;
    return end;
  }
  const end = path(tokens, at);
  return end !== undefined && tokens[end] === "!" ? end + 2 : end;
};

const expression: Scanner = (tokens, at) => {
  const isOperand = (token: Token): boolean => isName(token) || isLiteral(token) || isGroup(token, "");
  const first = tokens[at];
  const starts = /^([-!*&|<]|&&|\|\||::|\.\.=?|if|match|loop|while|for|unsafe|move|async|return|break|continue)$/;
  if (first === undefined || (typeof first === "string" && !isOperand(first) && !starts.test(first))) return undefined;
  let end = at;
  while (end < tokens.length && ![",", ";", "=>", ":"].includes(tokens[end] as string)) {
    const [before, token] = [end > at ? tokens[end - 1] : undefined, tokens[end]];
    if (before !== undefined && isOperand(before) && isOperand(token)) break;
    if (token === "<" && (before === undefined || before === "::")) end = afterAngles(tokens, end);
    else if (token === "as") end = type(tokens, end + 1) ?? end + 1;
    else if (token === "|" && (before === undefined || before === "move"))
      end = (until("|")(tokens, end + 1) ?? end + 1) + 1;
    else end++;
  }
  return Math.min(end, tokens.length);
};

function visibility(tokens: Token[], at: number): number {
  const [first, scope] = [tokens[at], tokens[at + 1]];
  if (isGroup(first, "") && first.fragment === "vis") return at + 1;
  if (first !== "pub") return at;
  return isGroup(scope, "(") && /^(crate|self|super|in)$/.test(String(scope.tokens[0])) ? at + 2 : at + 1;
}

const meta: Scanner = (tokens, at) => {
  const end = tokens[at] === "unsafe" ? at + 1 : path(tokens, at);
  if (end === undefined) return undefined;
  return tokens[end] === "=" ? expression(tokens, end + 1) : end + Number(typeof tokens[end] === "object");
};

const item: Scanner = (tokens, at) => {
  let start = at;
  while (tokens[start] === "#") start += 2;
  start = visibility(tokens, start);
  if (isGroup(tokens[start], "")) return start + 1;
  if (!isWord(tokens[start]) && tokens[start] !== "::") return undefined;
  const hasValue =
    /^(const|static|type|use)$/.test(String(tokens[start])) && !tokens.slice(start, start + 4).includes("fn");
  for (
    let end = start;
    end < tokens.length;
    end = tokens[end] === "<" && !hasValue ? afterAngles(tokens, end) : end + 1
  ) {
    if (tokens[end] === ";" || (!hasValue && isGroup(tokens[end], "{"))) return end + 1;
  }
  return undefined;
};

const SCANNERS: Record<string, Scanner> = {
  block: one((token) => isGroup(token, "{")),
  expr: expression,
  expr_2021: expression,
  ident: one((token) => isWord(token) && token !== "_"),
  item,
  lifetime: one(isLifetime),
  literal,
  meta,
  pat: until("=>", ",", "=", "if", "in"),
  pat_param: until("=>", ",", "=", "|", "if", "in"),
  path,
  stmt: until(";", ",", "=>"),
  ty: type,
  vis: visibility,
};

// `macro_rules!`: finds the first rule that a call matches, and fills in that rule's body.

import { endOfFragment } from "./fragments.js";
import { type Group, isGroup, isWord, type Token } from "./tokens.js";

/** Inside a repetition, a name has one of these for each round. */
type Bound = Token | Bound[];
type Bindings = Map<string, Bound>;

interface Match {
  end: number;
  bindings: Bindings;
}

/** `$(body) separator operator`. `next` is the index after it. */
interface Repetition {
  body: Token[];
  separator: Token | undefined;
  operator: string;
  next: number;
}

/** The steps that may still be taken, since a macro can go on for ever. */
export interface Budget {
  steps: number;
}

/** `crate` stands for `$crate`. The result is `undefined` if no rule matches, or the budget runs out. */
export function expand(rules: Token[], input: Token[], crate: string, budget: Budget): Token[] | undefined {
  /** Where a rule has a `>` of its own, that may be a half of the `>>` in `Name<Vec<u8>>`. */
  function matchAll(pattern: Token[], tokens: Token[]): Match | undefined {
    const wanted = withAnglesApart(pattern);
    return hasAngle(wanted) ? match(wanted, 0, withAnglesApart(tokens), 0, true) : match(pattern, 0, tokens, 0, true);
  }

  /** Matches `pattern` from index `from` on. With `isWhole`, no token may be left. */
  function match(pattern: Token[], from: number, tokens: Token[], start: number, isWhole: boolean): Match | undefined {
    const bindings: Bindings = new Map();
    let at = start;
    for (let index = from; index < pattern.length; ) {
      if (budget.steps-- <= 0) return undefined;
      const [wanted, name, , kind] = pattern.slice(index, index + 4);
      const repetition = repetitionAt(pattern, index);
      if (repetition) {
        const rest = matchRounds(repetition, tokens, at, (end) =>
          match(pattern, repetition.next, tokens, end, isWhole),
        );
        return rest && { end: rest.end, bindings: new Map([...bindings, ...rest.bindings]) };
      }
      if (wanted === "$" && isWord(name) && isWord(kind)) {
        const end = endOfFragment(kind, tokens, at);
        if (end === undefined) return undefined;
        const isBare = ["ident", "lifetime", "tt"].includes(kind);
        bindings.set(name, isBare ? tokens[at] : { open: "", tokens: tokens.slice(at, end), fragment: kind });
        at = end;
        index += 4;
        continue;
      }
      const found = tokens[at++];
      index++;
      if (wanted === found) continue;
      if (typeof wanted === "string" || !isGroup(found, wanted.open)) return undefined;
      const inner = matchAll(wanted.tokens, found.tokens);
      if (!inner) return undefined;
      for (const [key, bound] of inner.bindings) bindings.set(key, bound);
    }
    return isWhole && at !== tokens.length ? undefined : { end: at, bindings };
  }

  /** Takes as many rounds as it can, and gives some back if what follows needs them. */
  function matchRounds(
    { body, separator, operator }: Repetition,
    tokens: Token[],
    start: number,
    matchRest: (at: number) => Match | undefined,
  ): Match | undefined {
    const rounds: Match[] = [];
    for (let at = start; at < tokens.length && !(operator === "?" && rounds.length); ) {
      if (rounds.length && separator !== undefined && tokens[at++] !== separator) break;
      const round = match(body, 0, tokens, at, false);
      if (!round || round.end === at) break;
      rounds.push(round);
      at = round.end;
    }
    for (; rounds.length || operator !== "+"; rounds.pop()) {
      const rest = matchRest(rounds.at(-1)?.end ?? start);
      if (rest) {
        const each = (name: string): Bound[] => rounds.map(({ bindings }) => bindings.get(name) as Bound);
        for (const name of namesIn(body)) rest.bindings.set(name, each(name));
        return rest;
      }
      if (!rounds.length) break;
    }
    return undefined;
  }

  function fill(body: Token[], bindings: Bindings, output: Token[] = []): Token[] {
    for (let index = 0; index < body.length && budget.steps-- > 0; index++) {
      const [token, name] = [body[index], body[index + 1]];
      const repetition = repetitionAt(body, index);
      const lists = namesIn(repetition?.body ?? []).filter((key) => Array.isArray(bindings.get(key)));
      const bound = token === "$" && isWord(name) ? (name === "crate" ? crate : bindings.get(name)) : undefined;
      if (repetition && lists.length) {
        for (const round of (bindings.get(lists[0]) as Bound[]).keys()) {
          if (round && repetition.separator !== undefined) output.push(repetition.separator);
          const inner = lists.map((key): [string, Bound] => [key, (bindings.get(key) as Bound[])[round]]);
          fill(repetition.body, new Map([...bindings, ...inner]), output);
        }
        index = repetition.next - 1;
      } else if (bound !== undefined && !Array.isArray(bound)) {
        budget.steps -= sizeOf(bound);
        output.push(bound);
        index++;
      } else {
        // What is not bound here belongs to a macro that this one defines.
        output.push(typeof token === "string" ? token : { ...token, tokens: fill(token.tokens, bindings) });
      }
    }
    return output;
  }

  const groups = rules.filter((token): token is Group => typeof token !== "string");
  for (let index = 0; index + 1 < groups.length; index += 2) {
    const found = matchAll(groups[index].tokens, input);
    const output = found && fill(groups[index + 1].tokens, found.bindings);
    if (output) return budget.steps > 0 ? output : undefined;
  }
  return undefined;
}

/** It looks into repetitions, which stand for tokens at the same level. */
function hasAngle(pattern: Token[]): boolean {
  return pattern.some((token, index) => token === ">" || hasAngle(repetitionAt(pattern, index)?.body ?? []));
}

function withAnglesApart(tokens: Token[]): Token[] {
  let depth = 0;
  return tokens.flatMap((token): Token[] => {
    if (token === "<") depth++;
    const closed = typeof token === "string" ? (/^>+(?==?$)/.exec(token)?.[0].length ?? 0) : 0;
    if (!closed || closed > depth) return [token];
    depth -= closed;
    return [...(token as string)];
  });
}

function repetitionAt(tokens: Token[], index: number): Repetition | undefined {
  const [dollar, group, first, second] = tokens.slice(index, index + 4);
  if (dollar !== "$" || !isGroup(group, "(")) return undefined;
  return ["*", "+", "?"].includes(first as string) && !(first === "+" && ["*", "+"].includes(second as string))
    ? { body: group.tokens, separator: undefined, operator: first as string, next: index + 3 }
    : { body: group.tokens, separator: first, operator: second as string, next: index + 4 };
}

function namesIn(tokens: Token[]): string[] {
  return tokens.flatMap((token, index) =>
    typeof token !== "string" ? namesIn(token.tokens) : tokens[index - 1] === "$" ? token : [],
  );
}

function sizeOf(token: Token): number {
  return typeof token === "string" ? 1 : token.tokens.reduce((sum, inner) => sum + sizeOf(inner), 1);
}

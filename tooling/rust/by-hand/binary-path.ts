// Where a function hands on its serializer or deserializer when the format is binary. Rust lets it do so only once.

import type { Syntax } from "../syntax.js";

/** A variable, with what is written about it and the variables that stood before it. */
export interface Local {
  type?: Syntax | undefined;
  value?: Syntax | undefined;
  /** Set if it is only this field of the value, as in `let Self(inner) = self`. */
  field?: string | undefined;
  before: Locals;
}

export type Locals = ReadonlyMap<string, Local>;

export interface Use {
  /** The expressions around the variable, the nearest first. */
  around: Syntax[];
  locals: Locals;
}

/** The function may take another way, so nothing can be proved. */
const UNCLEAR = Symbol();

type Found = Use | typeof UNCLEAR | undefined;

/** `undefined` unless every call that succeeds comes to the same use of `name`. */
export function onlyUse(body: Syntax, name: string, parameters: Locals): Use | undefined {
  /** What a condition is when `is_human_readable` is false, if it asks nothing else. */
  function settled(condition: Syntax): boolean | undefined {
    const text = condition.text.replace(/\s/g, "");
    const asks = `${name}.is_human_readable()`;
    return text === asks ? false : text === `!${asks}` ? true : undefined;
  }

  function search(syntax: Syntax, outer: Syntax[], before: Locals): Found {
    const { kind, text, parts } = syntax;
    if (kind === "Attribute") return /^#\[\s*cfg/.test(text) ? UNCLEAR : undefined;
    if (/^(?!Attribute)\w+Item$|^Use/.test(kind)) return undefined;
    if (kind === "Identifier") return text === name ? { around: outer, locals: before } : undefined;
    const around = [syntax, ...outer];
    const verdict = kind === "IfExpression" ? settled(parts[0]) : undefined;
    if (verdict !== undefined) {
      const branch = verdict ? parts[1] : syntax.after("else");
      return branch && search(branch, around, before);
    }

    let locals = before;
    for (const [index, part] of parts.entries()) {
      const found = search(part, around, locals);
      if (found) return isCertain(syntax, index) ? found : UNCLEAR;
      if (part.kind !== "LetDeclaration") continue;
      locals = after(part, locals);
      if (locals.get(name) !== parameters.get(name)) return UNCLEAR;
    }
    return kind === "ReturnExpression" && !/^return\s+(\w*::)*Err\b/.test(text) ? UNCLEAR : undefined;
  }

  const found = search(body, [], parameters);
  return found === UNCLEAR ? undefined : found;
}

/** Whether a part of an expression runs whenever the expression does. */
function isCertain(syntax: Syntax, index: number): boolean {
  const { kind } = syntax;
  if (/^(If|Match)Expression$/.test(kind) || kind === "LetChain" || syntax.child("LogicOp")) return index === 0;
  if (kind === "LetDeclaration") return syntax.parts[index] !== syntax.after("else");
  return !/^(While|Loop|For|Closure|Async|Macro)/.test(kind);
}

function after(declaration: Syntax, before: Locals): Locals {
  const pattern = declaration.after("let") as Syntax;
  const names = [...pattern.find((kind) => kind === "BoundIdentifier" || kind === "FieldIdentifier")];
  const isPlain = /^(mut\s+)?\w+$/.test(pattern.text);
  const unwrapped = /^Self\s*(?:\(\s*\w+\s*\)|\{\s*(\w+)\s*\})$/.exec(pattern.text);
  const value = declaration.after("=");
  const local = isPlain
    ? { type: declaration.after(":"), value, before }
    : { ...(unwrapped && { value, field: unwrapped[1] ?? "0" }), before };
  return new Map([...before, ...names.map(({ identifier }): [string, Local] => [identifier, local])]);
}

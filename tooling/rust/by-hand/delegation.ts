// What a hand-written `serialize` or `deserialize` has on the wire, where it only hands on to one value.

import { primitive } from "../built-in.js";
import type { Impls } from "../impls.js";
import type { External } from "../names.js";
import { type Refusal, Syntax } from "../syntax.js";
import { parameterName, parametersOf, type Scope, type Type } from "../type.js";
import type { Types } from "../types.js";
import { type Local, onlyUse, type Use } from "./binary-path.js";
import { ExpressionTypes, isSameType, ownerOf, sliceOf, standard, withoutPointers } from "./expression-types.js";
import { withLocalNames } from "./scopes.js";

export type Direction = "serialize" | "deserialize";

export interface Delegation {
  type: Type;
  /** The module of another crate that the value goes through, such as `serde_bytes`. */
  through?: External;
  /** Whether the value is `*self as u8`, or the like. */
  isDiscriminant?: boolean;
}

export interface HandWritten {
  direction: Direction;
  syntax: Syntax;
  scope: Scope;
  /** The field that a `with` function is for. */
  field?: Type;
  /** What is said if nothing can be proved. */
  refusal: Refusal;
}

/** Serde has arrays up to this length. `.serialize()` on any other is the slice's, which has a length in front. */
const MAX_ARRAY = 32n;

const TRAIT = /^(Serialize|Deserialize)$/;
const CAST = /^(\w+\.serialize_\w+)?\((\*self|self\.clone\(\))as\w+\)(\.serialize\(\w+\))?$/;

export function delegationOf(written: HandWritten, types: Types, impls: Impls): Delegation | undefined {
  const { direction, syntax, field, refusal } = written;
  const [body, list] = [
    syntax.child("Block"),
    syntax.child("ParamList")?.parts.filter(({ kind }) => kind === "Parameter") ?? [],
  ];
  const name = list.at(-1)?.child("BoundIdentifier")?.identifier;
  const scope = body && withLocalNames(written.scope, body, refusal);
  // The last check keeps out another crate's trait of serde's name.
  if (!scope || !name || syntax.firstError() || !/(S|Des)erializer\b/.test(syntax.text.replace(body.text, "")))
    return undefined;

  const result = syntax.after("->")?.child("TypeArgList")?.parts[0];
  const subject = direction === "serialize" ? list[0].after(":")?.text.replace(/^&\s*('\w+)?\s*/, "") : result?.text;
  for (const generic of parametersOf(syntax).map(parameterName)) {
    scope.parameters.set(generic, (generic === subject && field) || { kind: "refused", refusal, at: syntax });
  }
  const locals = list.map((each): [string, Local] => [
    each.child("BoundIdentifier")?.identifier ?? "",
    { type: each.after(":"), before: new Map() },
  ]);
  const found = onlyUse(body, name, new Map(locals));
  if (!found) return undefined;
  const use: Use = found;
  const expressions = new ExpressionTypes(types, impls, scope);
  const typeOf = (expression: Syntax | undefined): Type | undefined =>
    expression && expressions.of(expression, use.locals);
  const argumentsOf = (call: Syntax): Syntax[] =>
    call.child("ArgList")?.children.filter(({ kind }) => !["(", ",", ")"].includes(kind)) ?? [];

  /** `s.serialize_u8(...)`, or `d.deserialize_u8(...)`. */
  function byMethod(method: string, call: Syntax): Type | undefined {
    const kind = method.replace(/^(de)?serialize_|^collect_(?=str)/, "");
    const value = direction === "serialize" ? argumentsOf(call).at(-1) : undefined;
    if (primitive(kind)) return standard(kind, call);
    if (kind === "bytes" || kind === "byte_buf") return sliceOf(standard("u8", call));
    if (kind === "newtype_struct") return plain(typeOf(value));
    if (kind === "seq" && direction === "deserialize") return elementsRead();
    if (kind !== "str" && kind !== "string") return undefined;
    // A heapless string says how long it can be.
    const type = method === "serialize_str" ? typeOf(value) : undefined;
    return type?.kind === "external" && type.known?.name === "String" ? type : standard("str", call);
  }

  /** A visitor in the function that takes items of one type until there are none. */
  function elementsRead(): Type | undefined {
    const reads = body?.text.match(/\bnext_element/g) ?? [];
    const item = /while\s+let\s+Some\s*\([^=]*=\s*\w+\s*\.\s*next_element\s*::\s*<([^{]*)>\s*\(\s*\)\s*\?\s*\{/.exec(
      body?.text ?? "",
    )?.[1];
    const type =
      item && reads.length === 1 && !/\bbreak\b/.test(body?.text ?? "")
        ? expressions.written(Syntax.ofType(item, syntax.place))
        : undefined;
    return type && sliceOf(type);
  }

  /** A type's own function of that name would be called in place of serde's. */
  function plain(type: Type | undefined): Type | undefined {
    const inner = type && withoutPointers(type);
    if (inner?.kind !== "item") return type;
    const self = scope?.parameters.get("Self");
    return impls.memberOf(inner.item, "FunctionItem", direction) || (self && isSameType(self, inner))
      ? undefined
      : type;
  }

  function receiver(expression: Syntax): Type | undefined {
    const type = plain(typeOf(expression));
    const inner = type && withoutPointers(type);
    if (inner?.kind !== "array") return type;
    const [, length] = inner.args;
    const isGeneric = [...(scope?.parameters.values() ?? [])].some((parameter) => parameter.kind === "constant");
    return length.kind === "constant" && length.value <= MAX_ARRAY && !isGeneric ? type : undefined;
  }

  /** The type that the result of `call` is put into. */
  function wanted([call, next, outer, further]: Syntax[]): Type | undefined {
    const self = scope?.parameters.get("Self");
    const isSelf = (path: Syntax | undefined): boolean =>
      self?.kind === "item" && ["Self", self.item.name].includes(path?.text ?? "");
    const own = (member: string): Type | undefined => self && expressions.fieldOf(self, member);
    if (next.kind === "FieldExpression" && next.children.at(-1)?.text === "map")
      return isSelf(argumentsOf(outer)[0]) ? own("0") : undefined;
    if (next.kind === "ExpressionStatement" && outer === body && next.text === call.text)
      return expressions.written(result);
    if (next.kind !== "TryExpression") return undefined;
    if (outer.kind === "LetDeclaration")
      return /\b_\b/.test(outer.after(":")?.text ?? "") ? undefined : expressions.written(outer.after(":"));
    return outer.kind === "ArgList" && isSelf(further.children[0]) && argumentsOf(further).length === 1
      ? own("0")
      : undefined;
  }

  /** `value.serialize(s)`, `Type::serialize(value, s)`, `Type::deserialize(d)`, and the same on a trait or a module. */
  function byFunction(call: Syntax): Delegation | undefined {
    const [callee] = call.children;
    if (callee.children.at(-1)?.text !== direction) return undefined;
    const as = (type: Type | undefined): Delegation | undefined => type && { type };
    if (callee.kind === "FieldExpression")
      return direction === "serialize" ? as(receiver(callee.children[0])) : undefined;
    const trait = callee.children[0].after("as")?.segments.at(-1);
    const path = ownerOf(callee);
    const inferred = (): Type | undefined =>
      direction === "serialize" ? typeOf(argumentsOf(call)[0]) : wanted(use.around.slice(1));
    if (!path || (trait && !TRAIT.test(trait))) return undefined;
    const last = path.segments[path.segments.length - 1];
    const isBare = /^(Vec|Option|Box)$/.test(last) && !path.child("TypeArgList");
    if (TRAIT.test(last) || isBare) return as(plain(inferred()));
    const owner = expressions.written(path);
    if (owner?.kind !== "external" || owner.known || !/^[a-z]|^BigArray$/.test(last)) return as(plain(owner));
    const type = inferred();
    return type && { type, through: owner };
  }

  const [nearest, call] = use.around;
  if (call?.kind !== "CallExpression") return undefined;
  const type = nearest.kind === "FieldExpression" ? byMethod(nearest.children.at(-1)?.text ?? "", call) : undefined;
  const delegation = nearest.kind === "ArgList" ? byFunction(call) : type && { type };
  return delegation && { ...delegation, isDiscriminant: CAST.test(call.text.replace(/\s/g, "")) };
}

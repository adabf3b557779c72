// The bytes of a hand-written `serialize` or `deserialize` that only delegates to one other value.

import { primitive } from "../built-in.js";
import type { Impls } from "../impls.js";
import { crateOf } from "../known.js";
import type { External } from "../meaning.js";
import type { Refusal } from "../refusal.js";
import type { Direction } from "../serde.js";
import { Syntax } from "../syntax.js";
import { parameterName, parametersOf, type Scope, type Type } from "../type.js";
import type { TypeResolver } from "../type-resolver.js";
import { type Local, onlyUse, type Use } from "./binary-path.js";
import { ExpressionTypes, isSameType, ownerOf, sliceOf, standard, withoutPointers } from "./expression-types.js";
import { withLocalNames } from "./scopes.js";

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

const SERDE_BYTES: External = { kind: "external", path: ["serde_bytes"] };
const TRAIT = /^(Serialize|Deserialize(Owned)?)$/;
const CAST = /^(\w+\.serialize_\w+)?\((\*self|self\.clone\(\))as\w+\)(\.serialize\(\w+\))?$/;

export function delegationOf(written: HandWritten, types: TypeResolver, impls: Impls): Delegation | undefined {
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

  /** The crate that a trait such as `Serialize` is from. serde_bytes has its own of that name, and so may the user. */
  function crateOfTrait(path: string[]): string | undefined {
    const meaning = scope?.parameters.has(path[0])
      ? undefined
      : types.names.resolve(path, written.scope.module, syntax);
    if (meaning?.kind !== "external" || !TRAIT.test(meaning.path.at(-1) ?? "")) return undefined;
    const isSerde = meaning.path.length === 1 || meaning.path.some((part) => /^serde(_core)?$/.test(part));
    return isSerde ? "serde" : crateOf(meaning);
  }

  const bounds = syntax.text.replace(body.text, "").match(/(\w+::)*\b(Serialize|Deserialize(Owned)?)\b/g) ?? [];
  const isSerdeBound = bounds.length > 0 && bounds.every((bound) => crateOfTrait(bound.split("::")) === "serde");
  const result = syntax.after("->")?.child("TypeArgList")?.parts[0];
  const subject = direction === "serialize" ? list[0].after(":")?.text.replace(/^&\s*('\w+)?\s*/, "") : result?.text;
  for (const generic of parametersOf(syntax).map(parameterName)) {
    scope.parameters.set(
      generic,
      (generic === subject && isSerdeBound && field) || { kind: "refused", refusal, at: syntax },
    );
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
  function byMethod(method: string, call: Syntax): Delegation | undefined {
    if (/_(bytes|byte_buf)$/.test(method)) return { type: sliceOf(standard("u8", call)), through: SERDE_BYTES };
    const type = typeByMethod(method, call);
    return type && { type };
  }

  function typeByMethod(method: string, call: Syntax): Type | undefined {
    const kind = method.replace(/^(de)?serialize_|^collect_(?=str)/, "");
    const value = direction === "serialize" ? argumentsOf(call).at(-1) : undefined;
    if (primitive(kind)) return standard(kind, call);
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
    // Inside an impl, serde's trait is in scope. In a `with` function, it may be another of its name.
    if (field && crateOfTrait([direction === "serialize" ? "Serialize" : "Deserialize"]) !== "serde") return undefined;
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
  function wanted(around: Syntax[]): Type | undefined {
    const [call, next, outer, further] = around;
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
    if (outer.kind === "FieldInitializer")
      return isSelf(around[4]?.children[0]) ? own(outer.children[0].identifier) : undefined;
    return outer.kind === "ArgList" && isSelf(further.children[0]) && argumentsOf(further).length === 1
      ? own("0")
      : undefined;
  }

  /** `value.serialize(s)`, `Type::serialize(value, s)`, `Type::deserialize(d)`, and the same on a trait or a module. */
  function byFunction(call: Syntax): Delegation | undefined {
    const [callee] = call.children;
    const as = (type: Type | undefined): Delegation | undefined => type && { type };
    const [owning, method] = callee.segments.slice(-2);
    if (/^(S|Des)erializer$/.test(owning)) return byMethod(method, call);
    if (callee.children.at(-1)?.text !== direction) return undefined;
    if (callee.kind === "FieldExpression")
      return direction === "serialize" ? as(receiver(callee.children[0])) : undefined;
    const trait = callee.children[0].after("as")?.segments;
    const path = ownerOf(callee);
    const inferred = (): Type | undefined =>
      direction === "serialize" ? typeOf(argumentsOf(call)[0]) : wanted(use.around.slice(1));
    if (!path || (trait && crateOfTrait(trait) !== "serde")) return undefined;
    const last = path.segments[path.segments.length - 1];
    const through = (module: External): Delegation | undefined => {
      const type = inferred();
      return type && { type, through: module };
    };
    if (TRAIT.test(last)) {
      const crate = crateOfTrait(path.segments);
      return crate === "serde" ? as(plain(inferred())) : through({ kind: "external", path: [crate ?? ""] });
    }
    const owner = expressions.written(path);
    // In an expression, the arguments that are left out are inferred, and a default is not used.
    const isGeneric =
      owner?.kind === "item" ? parametersOf(owner.item.syntax).length > 0 : /^(Vec|Option|Box)$/.test(last);
    const isBare = isGeneric && !path.child("TypeArgList") && !(owner && "args" in owner && owner.args.length);
    if (isBare) return as(plain(inferred()));
    if (owner?.kind !== "external" || owner.known || !/^[a-z]|^BigArray$/.test(last)) return as(plain(owner));
    // A module of the user's own is no adapter, whatever its name.
    return types.names.resolve(path.segments, written.scope.module, path).kind === "module"
      ? undefined
      : through(owner);
  }

  const [nearest, call] = use.around;
  if (call?.kind !== "CallExpression") return undefined;
  const called = nearest.kind === "FieldExpression" ? byMethod(nearest.children.at(-1)?.text ?? "", call) : undefined;
  const delegation = nearest.kind === "ArgList" ? byFunction(call) : called;
  return delegation && { ...delegation, isDiscriminant: CAST.test(call.text.replace(/\s/g, "")) };
}

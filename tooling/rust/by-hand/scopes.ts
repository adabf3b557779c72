// The names in scope inside an `impl` or a function.

import { nested } from "../cfg.js";
import type { Impl } from "../crate.js";
import { importsIn } from "../declarations.js";
import { selfTypeOf } from "../impls.js";
import type { Refusal } from "../refusal.js";
import type { Syntax } from "../syntax.js";
import { nameOf, parameterName, parametersOf, type Scope, type Type, type TypeOf, topOf } from "../type.js";
import type { TypeResolver } from "../type-resolver.js";

/** `undefined` if the impl is for other arguments than the type's. */
export function scopeOfImpl(impl: Impl, type: TypeOf<"item">, types: TypeResolver): Scope | undefined {
  const scope: Scope = topOf(impl.module);
  const own = types.scopeOf(type).parameters;
  const given = parametersOf(type.item.syntax).map((parameter) => own.get(parameterName(parameter)) as Type);
  // Each parameter starts as a mark, and becomes the argument in whose place the mark turns up.
  const marks = new Map<Type, string>();
  for (const parameter of parametersOf(impl.syntax)) {
    const mark: Type = { kind: "external", path: [parameter.text], args: [], known: undefined, at: parameter };
    marks.set(mark, parameterName(parameter));
    scope.parameters.set(parameterName(parameter), mark);
  }
  const target = types.of(selfTypeOf(impl.syntax) as Syntax, scope);
  if (target.kind !== "item" || target.item !== type.item) return undefined;
  const wanted = types.scopeOf(target).parameters;
  for (const [index, parameter] of parametersOf(type.item.syntax).entries()) {
    const written = wanted.get(parameterName(parameter)) as Type;
    const name = marks.get(written);
    if (name) scope.parameters.set(name, given[index]);
    else if (nameOf(written, true) !== nameOf(given[index], true)) return undefined;
  }
  scope.parameters.set("Self", type);
  return scope;
}

/** The one of a trait's impls that is for a type. */
export function implFor(
  type: TypeOf<"item">,
  impls: Impl[],
  types: TypeResolver,
): { impl: Impl; scope: Scope } | undefined {
  const fitting = impls.flatMap((impl) => {
    const scope = scopeOfImpl(impl, type, types);
    return scope ? { impl, scope } : [];
  });
  const doubt = fitting.map(({ impl }) => nested(impl.module, impl).enabled).find((enabled) => enabled !== true);
  if (fitting.length > 1 && doubt) throw doubt;
  return fitting.length === 1 ? fitting[0] : undefined;
}

/**
 * What a block declares for itself is not followed, so each such name is refused. The result is `undefined` if it has a
 * glob that could bring any type.
 */
export function withLocalNames(scope: Scope, block: Syntax, refusal: Refusal): Scope | undefined {
  const parameters = new Map(scope.parameters);
  const isItem = (kind: string): boolean => /^(Struct|Enum|Union|Type|Mod)Item$|^UseDeclaration$/.test(kind);
  const constants = [...block.find((kind) => kind === "Block")].flatMap(({ children }) =>
    children.filter(({ kind }) => kind === "ConstItem"),
  );
  for (const item of [...block.find(isItem), ...constants]) {
    const names =
      item.kind === "UseDeclaration"
        ? importsIn(item.after("use"))
        : [{ name: item.child("TypeIdentifier", "BoundIdentifier")?.identifier, path: [] }];
    for (const { name, path } of names) {
      if (/^(serde|postcard_schema)$/.test(path.find(Boolean) ?? "")) continue;
      if (!name) return undefined;
      parameters.set(name, { kind: "refused", refusal, at: item });
    }
  }
  return { ...scope, parameters };
}

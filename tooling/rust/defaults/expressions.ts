// Finds the expression that gives a default, behind any blocks, constants, calls and `impl Default`.

import { shorten } from "../../../bindings/wording.js";
import { entriesOf } from "../attributes.js";
import { implFor, scopeOfImpl } from "../by-hand/scopes.js";
import { type Impls, isLive, membersNamed } from "../impls.js";
import { fieldsOf } from "../members.js";
import { Refusal } from "../refusal.js";
import { Syntax } from "../syntax.js";
import { nameOf, type Scope, type Type, type TypeOf, topOf } from "../type.js";
import type { TypeResolver } from "../type-resolver.js";
import { callIn, type Written } from "./literals.js";

const TRANSPARENT = /^(Block|ExpressionStatement|(Parenthesized|Return|Reference)Expression)$/;

export class Expressions {
  /** `nested` runs a step that may recurse, and throws if that never ends. */
  constructor(
    private readonly types: TypeResolver,
    private readonly impls: Impls,
    private readonly nested: <T>(at: Syntax, step: () => T) => T,
  ) {}

  /** Whether a path names a member of this very type, as `Vec::new` does of a `Vec`. */
  isOwner(type: Type, { syntax, scope }: Written): boolean {
    const path = pathIn(syntax).slice(0, -1);
    const name = path.at(-1) ?? "";
    if (name.startsWith("<")) return !/\bas\s+(?!([\w:]*::)?Default\b)/.test(syntax.text);
    const owner = /^[A-Z]/.test(name) ? this.types.of(Syntax.ofType(path.join("::"), syntax.place), scope) : undefined;
    const isItem = owner?.kind === "item" || type.kind === "item";
    if (isItem) return owner?.kind === "item" && type.kind === "item" && owner.item === type.item;
    const own = nameOf(type).replace(/<.*/, "");
    return name === own || (owner?.kind === "external" && nameOf(owner).replace(/<.*/, "") === own);
  }

  /** Follows blocks, constants and calls to the expression that gives the value. `undefined` is a derived or built-in `Default`. */
  settled(type: Type, given: Written | undefined): Written | undefined {
    const next = given ? this.#followed(type, given) : type.kind === "item" ? this.#handWrittenDefault(type) : given;
    return next === given ? given : this.nested(type.at, () => this.settled(type, next));
  }

  #followed(type: Type, written: Written): Written | undefined {
    const { syntax, scope } = written;
    if (TRANSPARENT.test(syntax.kind)) return syntax.parts.length === 1 ? { syntax: syntax.parts[0], scope } : written;
    const { name, path, args } = callIn(syntax);
    if (!name || args.length) return written;
    const isCall = syntax.kind === "CallExpression";
    const isDefault = isCall && name === "default" && path.length > 1;
    if (isDefault && path[path.length - 2] === "Default") return undefined;
    return (
      this.#definitionOf(path, isCall, written) ?? (isDefault && this.isOwner(type, written) ? undefined : written)
    );
  }

  /** The body of a function, or the value of a constant. */
  #definitionOf(path: string[], isFunction: boolean, { syntax: at, scope }: Written): Written | undefined {
    const { types } = this;
    const bodyOf = (item: Syntax, inner: Scope | undefined): Written | undefined => {
      const syntax = isFunction ? item.child("Block") : item.after("=");
      return syntax &&
        inner &&
        !item.child("TypeParamList") &&
        item.kind === (isFunction ? "FunctionItem" : "ConstItem")
        ? { syntax, scope: inner }
        : undefined;
    };
    if (path[0].startsWith("<")) return undefined;
    const owner =
      path.length > 1 &&
      /^[A-Z]/.test(path[path.length - 2]) &&
      types.of(Syntax.ofType(path.slice(0, -1).join("::"), at.place), scope);
    if (owner) {
      if (owner.kind === "refused") throw owner.refusal;
      if (owner.kind !== "item") return undefined;
      const found = this.impls.memberOf(owner.item, isFunction ? "FunctionItem" : "ConstItem", path[path.length - 1]);
      return found && bodyOf(found.syntax, scopeOfImpl(found.impl, owner, types));
    }
    // A stand-in for an integer constant is applied when that is worked out.
    if (scope.parameters.has(path[0]) || (!isFunction && types.standIns.named([path]).length)) return undefined;
    const meaning = types.names.resolve(path, scope.module, at, isFunction ? "functions" : "types");
    if (meaning.kind !== "item" || meaning.rest.length) return undefined;
    return bodyOf(meaning.item.syntax, topOf(meaning.item.module));
  }

  #handWrittenDefault(type: TypeOf<"item">): Written | undefined {
    const derive = entriesOf(type.item, "derive").find(({ name }) => name === "Default");
    // Other crates' derives of that name read a value from each field.
    const hasValues = fieldsOf(type.item)?.fields.some(({ attributes }) =>
      attributes.some(({ name }) => name === "default"),
    );
    if (derive && !derive.doubt && !hasValues) return undefined;
    const { impl, scope } = implFor(type, this.impls.of(type.item, "Default").filter(isLive), this.types) ?? {};
    const [method, other] = impl && !impl.container ? membersNamed(impl, "FunctionItem", "default") : [];
    const syntax = method?.syntax.child("Block");
    if (!syntax || !scope || other) throw unknownValue(type, undefined);
    return { syntax, scope };
  }
}

export function pathIn(syntax: Syntax): string[] {
  return syntax.kind === "StructExpression" ? syntax.children[0].segments : callIn(syntax).path;
}

export function unknownValue(type: Type, written: Written | undefined): Refusal {
  const text = written && shorten(written.syntax.text.replace(/\s+/g, " "));
  return new Refusal(
    type.at,
    text ? `\`${text}\` is not a literal` : `the Default of \`${nameOf(type)}\` cannot be told`,
    "",
  );
}

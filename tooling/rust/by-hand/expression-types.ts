// The type of an expression, where the source says it outright. One that needs Rust's inference is not known.

import type { Impls } from "../impls.js";
import { inCrate } from "../known.js";
import { rewritten } from "../macros/attribute-macros.js";
import { fieldsOf } from "../members.js";
import { Syntax } from "../syntax.js";
import { nameOf, parameterName, parametersOf, type Scope, type Type, type TypeOf } from "../type.js";
import type { TypeResolver } from "../type-resolver.js";
import type { Locals } from "./binary-path.js";
import { scopeOfImpl } from "./scopes.js";

const POINTERS = ["Box", "Rc", "Arc", "Cow"];

export function standard(name: string, at: Syntax): Type {
  return { kind: "external", path: [name], args: [], known: inCrate("std", name, 0), at };
}

export function sliceOf(item: Type): Type {
  return { kind: "slice", args: [item], at: item.at };
}

/** The type before the last `::` of a path such as `<[u8; 4]>::SCHEMA` or `Vec::<u8>::deserialize`. */
export function ownerOf(path: Syntax): Syntax | undefined {
  if (path.kind !== "ScopedIdentifier") return undefined;
  const [first] = path.children;
  if (first.kind === "QualifiedScope" && path.children.length === 3) return first.parts[0];
  return Syntax.ofType(path.text.replace(/\s*::\s*\w+$/, "").replace(/::\s*</g, "<"), path.place);
}

/** The name of a type of std or heapless. */
function knownName(type: Type): string {
  return type.kind === "external" && /^(std|heapless)$/.test(type.known?.crate ?? "") ? (type.known?.name ?? "") : "";
}

export function withoutPointers(type: Type): Type {
  return POINTERS.includes(knownName(type)) && "args" in type && type.args.length
    ? withoutPointers(type.args[0])
    : type;
}

export class ExpressionTypes {
  constructor(
    private readonly types: TypeResolver,
    private readonly impls: Impls,
    private readonly scope: Scope,
  ) {}

  written(type: Syntax | undefined): Type | undefined {
    return type && this.types.of(type, this.scope);
  }

  of(expression: Syntax, locals: Locals): Type | undefined {
    const { kind, parts, children, text } = expression;
    const inner = (part: Syntax | undefined): Type | undefined => part && this.of(part, locals);
    switch (kind) {
      case "self":
        return this.scope.parameters.get("Self");
      case "Identifier": {
        const local = locals.get(expression.identifier);
        if (local?.type) return this.#whole(this.written(local.type));
        const value = local?.value && this.of(local.value, local.before);
        return value && local.field ? this.fieldOf(value, local.field) : value;
      }
      case "ParenthesizedExpression":
      case "ReferenceExpression":
        return inner(children.findLast((child) => child.kind !== ")"));
      case "UnaryExpression":
        return text.startsWith("*") ? this.#dereferenced(children[1], locals) : undefined;
      case "TypeCastExpression":
        // The grammar takes `a >> b as u8` for `(a >> b) as u8`.
        return /^(Binary|Range)/.test(children[0].kind) ? undefined : this.#whole(this.written(expression.after("as")));
      case "FieldExpression": {
        const owner = inner(children[0]);
        return owner && this.fieldOf(withoutPointers(owner), children[children.length - 1].identifier);
      }
      case "IndexExpression":
        return /\[\s*\.\.\s*\]$/.test(text) ? this.#method(inner(children[0]), "as_slice", expression) : undefined;
      case "TupleExpression": {
        const args = children.filter((child) => !["(", ",", ")"].includes(child.kind)).map(inner);
        return args.every((arg) => arg !== undefined) ? { kind: "tuple", args, at: expression } : undefined;
      }
      case "StructExpression":
        return this.#whole(this.written(parts[0]));
      case "CallExpression": {
        const [callee] = children;
        const name = callee.children.at(-1)?.identifier ?? "";
        if (callee.kind === "FieldExpression") return this.#method(inner(callee.children[0]), name, expression);
        if (callee.kind === "Identifier") return this.#constructed(callee);
        const path = ownerOf(callee);
        if (name === "into" && path?.segments.join() === "Into")
          return this.#whole(this.written(path.child("TypeArgList")?.parts[0]));
        const owner = this.#whole(this.written(path));
        return (
          owner &&
          (this.#inherent(owner, name) ??
            (name === "from" || (knownName(owner) && /^from_\w+_bytes$/.test(name)) ? owner : undefined))
        );
      }
      default:
        return undefined;
    }
  }

  fieldOf(owner: Type, name: string): Type | undefined {
    if (owner.kind === "tuple") return owner.args[Number(name)];
    if (owner.kind !== "item") return undefined;
    const field = fieldsOf(rewritten(owner.item))?.fields.find(
      ({ ident }, index) => (ident?.identifier ?? String(index)) === name,
    );
    return field && this.types.of(field.type, this.types.scopeOf(owner));
  }

  /** The type of `Name(...)`, if that is a tuple struct and not a function. */
  #constructed(name: Syntax): Type | undefined {
    const type = this.#whole(this.written(Syntax.ofType(name.text, name.place)));
    return type?.kind === "item" && type.item.syntax.child("OrderedFieldDeclarationList") ? type : undefined;
  }

  /** A type that leaves its arguments to inference, as `Vec<_>` or a bare `Vec` does, tells nothing. */
  #whole(type: Type | undefined): Type | undefined {
    if (!type || /\b_\b/.test(type.at.text)) return undefined;
    const isGeneric =
      type.kind === "item"
        ? parametersOf(type.item.syntax).length > 0
        : /^(Vec|Option|Box|\w+Map|\w+Set)$/.test(knownName(type));
    return isGeneric && "args" in type && !type.args.length ? undefined : type;
  }

  /** A type of the user's may have a `Deref` of its own, so `*` is followed only where it takes off a reference. */
  #dereferenced(operand: Syntax, locals: Locals): Type | undefined {
    const type = this.of(operand, locals);
    const isReference = operand.kind === "self" || locals.get(operand.identifier)?.type?.kind === "ReferenceType";
    return type && (isReference || withoutPointers(type) !== type) ? type : undefined;
  }

  #method(receiver: Type | undefined, name: string, at: Syntax): Type | undefined {
    if (name === "to_string" && !(receiver && this.#inherent(receiver, name))) return standard("str", at);
    if (!receiver) return undefined;
    const type = withoutPointers(receiver);
    const own = this.#inherent(type, name);
    if (own || name === "clone") return own ?? type;
    if (type.kind === "item")
      return name === "into_bits" && rewritten(type.item) !== type.item ? this.fieldOf(type, "0") : undefined;
    if (type.kind === "array" || type.kind === "slice") return name === "as_slice" ? sliceOf(type.args[0]) : undefined;
    const known = knownName(type);
    if (/^(String|str)$/.test(known) && name === "as_bytes") return sliceOf(standard("u8", at));
    const width = /^[ui](\d+)$/.exec(known)?.[1];
    if (width && /^to_[lb]e_bytes$/.test(name)) {
      return { kind: "array", args: [standard("u8", at), { kind: "constant", value: BigInt(width) / 8n, at }], at };
    }
    if (/^f\d+$/.test(known) && name === "to_bits") return standard(known.replace("f", "u"), at);
    // These give what has the same bytes, and the type itself keeps its bound.
    return /^(String (as_str|as_slice)|Vec as_slice|NonZero\w* get)$/.test(`${known} ${name}`) ? type : undefined;
  }

  /** What a type's own function returns. */
  #inherent(owner: Type, name: string): Type | undefined {
    const found = owner.kind === "item" ? this.impls.memberOf(owner.item, "FunctionItem", name) : undefined;
    const scope = found && scopeOfImpl(found.impl, owner as TypeOf<"item">, this.types);
    const result = found?.syntax.after("->");
    if (!scope || !result) return undefined;
    const isGeneric = parametersOf(found.syntax).some((each) =>
      new RegExp(`\\b${parameterName(each)}\\b`).test(result.text),
    );
    return isGeneric ? undefined : this.types.of(result, scope);
  }
}

export function isSameType(one: Type, other: Type): boolean {
  return nameOf(one, true) === nameOf(other, true);
}

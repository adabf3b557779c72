// A hand-written `Schema` whose `SCHEMA` is a literal: postcard-schema's description of a type, written out.

import type { NamedType } from "../../../protocols/rpc/named-type.js";
import type { Refusal } from "../refusal.js";
import type { Syntax } from "../syntax.js";
import { type Scope, type Type, topOf } from "../type.js";
import type { TypeResolver } from "../type-resolver.js";
import { ownerOf } from "./expression-types.js";

type Kind = NamedType["ty"];

const LEAVES = /^(Bool|[IU](8|16|32|64|128|size)|F32|F64|Char|String|ByteArray|Unit|UnitStruct|UnitVariant|Schema)$/;
const MAX_CONSTANTS = 1000;
const MAX_COPIES = 1 << 20;

/** `describe` gives the `SCHEMA` of another type. Whatever is not a literal throws `refusal`. */
export function literalSchema(
  literal: Syntax,
  outer: Scope,
  types: TypeResolver,
  describe: (type: Type) => NamedType,
  refusal: Refusal,
): NamedType {
  let constants = 0;

  /** Takes off references, and follows the names of the module's constants. */
  function unwrapped(written: Syntax | undefined, scope: Scope): [Syntax, Scope] {
    if (!written || constants > MAX_CONSTANTS) throw refusal;
    if (/^(Reference|Parenthesized)Expression$|^(Block|ExpressionStatement)$/.test(written.kind)) {
      return unwrapped(written.parts.length === 1 ? written.parts[0] : undefined, scope);
    }
    const isPath = written.kind.endsWith("Identifier") && !scope.parameters.has(written.segments[0]);
    const meaning = isPath ? types.names.resolve(written.segments, scope.module, written) : undefined;
    if (meaning?.kind !== "item" || meaning.rest.length || meaning.item.syntax.kind !== "ConstItem")
      return [written, scope];
    constants++;
    return unwrapped(meaning.item.syntax.after("="), topOf(meaning.item.module));
  }

  function field(struct: Syntax, name: string): Syntax | undefined {
    const fields = struct.child("FieldInitializerList")?.parts ?? [];
    if (fields.some(({ kind }) => kind !== "FieldInitializer")) throw refusal;
    return fields.find((each) => each.children[0].text === name)?.after(":");
  }

  function type(written: Syntax | undefined, from: Scope): NamedType {
    const [value, scope] = unwrapped(written, from);
    const owner = value.children.at(-1)?.text === "SCHEMA" && ownerOf(value);
    if (owner) return describe(types.of(owner, scope));
    // A type's own name is not hashed.
    const name = field(value, "name");
    return { name: name?.kind.endsWith("String") ? name.string : "", ty: kind(field(value, "ty"), scope) };
  }

  function member<T>(
    written: Syntax,
    from: Scope,
    read: (ty: Syntax | undefined, scope: Scope) => T,
  ): { name: string; ty: T } {
    const [value, scope] = unwrapped(written, from);
    const [name] = unwrapped(field(value, "name"), scope);
    const text = name.kind.endsWith("String") ? name.string : /^stringify\s*!\s*\(\s*(\w+)\s*\)$/.exec(name.text)?.[1];
    if (text === undefined) throw refusal;
    return { name: text, ty: read(field(value, "ty"), scope) };
  }

  function list<T>(written: Syntax | undefined, from: Scope, read: (item: Syntax, scope: Scope) => T): T[] {
    const [value, scope] = unwrapped(written, from);
    if (value.kind !== "ArrayExpression") throw refusal;
    const length = value.after(";");
    if (!length) return value.parts.map((item) => read(item, scope));
    const count = Number(types.constants.evaluate(length, scope, "usize").value);
    if (count > MAX_COPIES) throw refusal;
    return new Array(count).fill(read(value.parts[0], scope));
  }

  function kind(written: Syntax | undefined, from: Scope): Kind {
    const [value, scope] = unwrapped(written, from);
    if (value.kind === "FieldExpression" && value.children.at(-1)?.text === "ty")
      return type(value.children[0], scope).ty;
    const tag = (value.kind.endsWith("Identifier") ? value : value.children[0])?.segments.at(-1) ?? "";
    const argument = value.child("ArgList")?.parts[0];
    if (LEAVES.test(tag)) return { tag };
    if (/^(Option|Seq|Newtype(Struct|Variant))$/.test(tag)) return { tag, value: type(argument, scope) };
    if (/^Tuple(|Struct|Variant)$/.test(tag)) return { tag, value: list(argument, scope, type) };
    if (/^Struct(|Variant)$/.test(tag))
      return { tag, value: list(argument, scope, (item, inner) => member(item, inner, type)) };
    if (tag === "Enum") return { tag, value: list(argument, scope, (item, inner) => member(item, inner, kind)) };
    if (tag === "Map")
      return { tag, value: { key: type(field(value, "key"), scope), val: type(field(value, "val"), scope) } };
    throw refusal;
  }

  return type(literal, outer);
}

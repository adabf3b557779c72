// The values of Rust expressions, for the types of the language and of its best-known crates.

import { isNullable, type Node } from "../../../bindings/schema/node.js";
import { isNumberKind, numberType, rangeOf } from "../../../bindings/schema/numbers.js";
import { Syntax } from "../syntax.js";
import type { Scope, Type } from "../type.js";

/** An expression, and where its names count from. */
export interface Written {
  syntax: Syntax;
  scope: Scope;
}

/** Each function throws a `Refusal` if it cannot tell. */
export interface Evaluator {
  /** With nothing written, the type's `Default`. */
  valueOf(type: Type, written: Written | undefined): unknown;
  integerOf(written: Written, type: string): bigint;
  textOf(written: Written): string | undefined;
  /** Whether a path names a member of this very type, as `Vec::new` does of a `Vec`. */
  isOwner(type: Type, written: Written): boolean;
}

const WRAPPERS = /^(Box|Rc|Arc|Cow|Cell|RefCell|Mutex|RwLock|Wrapping|Saturating|Reverse)$/;
const COLLECTIONS = /^(std|heapless|arrayvec|bytes|indexmap|smallvec)$/;
/** From a literal, these make a string or a collection that holds just the same. */
const CONVERSIONS = /^(to_string|to_owned|to_vec|into|try_into|parse|unwrap|expect)$/;
const CONSTRUCTORS = /^(from|try_from|from_str|from_slice)$/;
const PLAIN_OWNERS = /^(String|Vec|Box|From|TryFrom|FromStr)$/;
const NANOSECONDS: Record<string, bigint> = {
  from_secs: 10n ** 9n,
  from_millis: 10n ** 6n,
  from_micros: 1000n,
  from_nanos: 1n,
};

/** A longer array is not worked out. */
const MAX_ITEMS = 1 << 16;

/** The last name of what an expression calls or is, and its arguments. */
export function callIn(syntax: Syntax): { name: string; path: string[]; args: Syntax[] } {
  const isCall = syntax.kind === "CallExpression";
  const [written] = isCall ? syntax.children : [syntax];
  const callee = written.kind === "GenericFunction" ? written.children[0] : written;
  const path = callee.kind.endsWith("Identifier") ? callee.segments : [];
  return { name: path.at(-1) ?? "", path, args: isCall ? (syntax.child("ArgList")?.parts ?? []) : [] };
}

/** `undefined` if it cannot be told. `node` is the type's schema. */
export function literalOf(
  type: Type & { args: Type[] },
  node: Node,
  written: Written | undefined,
  by: Evaluator,
): unknown {
  const known = type.kind === "external" ? type.known : undefined;
  const { name: called, args } = written ? callIn(written.syntax) : { name: "", args: [] };
  const part = (syntax: Syntax): Written => ({ syntax, scope: (written as Written).scope });
  const items = (list: Syntax[], itemType: (index: number) => Type): unknown[] =>
    list.map((item, index) => by.valueOf(itemType(index), part(item)));

  if (type.kind === "tuple") {
    if (!type.args.length) return null;
    if (!written) return type.args.map((arg) => by.valueOf(arg, undefined));
    const { kind, parts } = written.syntax;
    return kind === "TupleExpression" && parts.length === type.args.length
      ? items(parts, (index) => type.args[index])
      : undefined;
  }
  if (known?.crate === "std" && WRAPPERS.test(known.name)) {
    const isWrapping = args.length === 1 && ["new", "from", "Borrowed", "Owned", known.name].includes(called);
    return by.valueOf(type.args[0], isWrapping ? part(args[0]) : written);
  }
  if (known?.name === "PhantomData") return null;
  if (known?.name === "Uuid") return !written || called === "nil" ? new Uint8Array(16) : undefined;
  if (node.kind === "any") return !written || called === "Null" ? null : undefined;
  if (known && !COLLECTIONS.test(known.crate) && known.name !== "ByteBuf") return undefined;
  if (known?.name === "Duration") {
    if (!written || called === "ZERO") return { secs: 0n, nanos: 0 };
    const total = Object.hasOwn(NANOSECONDS, called)
      ? by.integerOf(part(args[0]), "u64") * NANOSECONDS[called]
      : undefined;
    return total === undefined ? total : { secs: total / 10n ** 9n, nanos: Number(total % 10n ** 9n) };
  }

  const inner = written && converted(written.syntax, (syntax) => by.isOwner(type, part(syntax)));
  const isEmpty = !written || (called === "new" && !args.length && by.isOwner(type, written));
  switch (node.kind) {
    case "option": {
      if (!written || called === "None") return null;
      if (called !== "Some" || args.length !== 1) return undefined;
      const some = by.valueOf(type.args[0], part(args[0]));
      return isNullable(node.inner) ? { some } : some;
    }
    case "string":
      return isEmpty ? "" : by.textOf(part(inner as Syntax));
    case "map":
      return isEmpty ? new Map() : undefined;
    case "array":
    case "seq":
    case "bytes": {
      if (node.kind === "array" && (known || node.length > MAX_ITEMS)) return undefined;
      if (!written && node.kind === "array")
        return Array.from({ length: node.length }, () => by.valueOf(type.args[0], undefined));
      // A set would sort its items, and drop some.
      const isList = !known || known.name === "Vec";
      const listed = isEmpty ? [] : isList ? listedIn(part(inner as Syntax), by) : undefined;
      const values = listed && items(listed, () => type.args[0]);
      return values && node.kind === "bytes" ? Uint8Array.from(values as number[]) : values;
    }
    default:
      return known?.name.startsWith("NonZero") ? undefined : scalarOf(node, written, by);
  }
}

function scalarOf({ kind }: Node, written: Written | undefined, by: Evaluator): unknown {
  const syntax = written?.syntax;
  if (kind === "bool") return !syntax ? false : syntax.kind === "Boolean" ? syntax.text === "true" : undefined;
  if (kind === "char") return !syntax ? "\0" : syntax.kind === "Char" ? syntax.string : undefined;
  if (!isNumberKind(kind)) return undefined;
  const type = numberType(kind);
  if (type.float) {
    const digits = /^(-?\d+\.?\d*(?:e[+-]?\d+)?)(?:f32|f64)?$/i.exec(syntax?.text.replace(/[_\s]/g, "") ?? "0");
    return digits ? Number(digits[1]) : undefined;
  }
  const value = written ? by.integerOf(written, kind) : 0n;
  const [least, most] = rangeOf(type);
  return value < least || value > most ? undefined : type.wide ? value : Number(value);
}

/** What lies inside such as `String::try_from("a").unwrap()`. */
function converted(syntax: Syntax, isOwn: (call: Syntax) => boolean): Syntax {
  const [callee] = syntax.children;
  if (syntax.kind === "ReferenceExpression") return converted(syntax.parts[0], isOwn);
  if (syntax.kind !== "CallExpression") return syntax;
  if (callee.kind === "FieldExpression")
    return CONVERSIONS.test(callee.parts[1].text) ? converted(callee.parts[0], isOwn) : syntax;
  const { name, path, args } = callIn(syntax);
  const isPlain =
    CONSTRUCTORS.test(name) && args.length === 1 && (PLAIN_OWNERS.test(path.at(-2) ?? "") || isOwn(syntax));
  return isPlain ? converted(args[0], isOwn) : syntax;
}

/** The items of an array, or of `vec!`. */
function listedIn({ syntax, scope }: Written, by: Evaluator): Syntax[] | undefined {
  const isVec = syntax.kind === "MacroInvocation" && syntax.children[0].segments.at(-1) === "vec";
  const array = isVec ? Syntax.ofExpression(`[${syntax.children[2].text.slice(1, -1)}]`, syntax) : syntax;
  if (array?.kind !== "ArrayExpression") return undefined;
  const { parts } = array;
  if (!array.child(";")) return parts;
  const count = by.integerOf({ syntax: parts[1], scope }, "usize");
  return count < 0 || count > MAX_ITEMS ? undefined : new Array(Number(count)).fill(parts[0]);
}

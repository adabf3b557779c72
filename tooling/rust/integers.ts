// Integer constant expressions, as array lengths, capacities and discriminants use them.

import { isNumberKind, numberType, rangeOf } from "../../bindings/schema/numbers.js";
import { Refusal } from "./refusal.js";
import type { Syntax } from "./syntax.js";

export interface Integer {
  value: bigint;
  /** Such as `u8`. A plain literal has none until its place gives it one. */
  type?: string | undefined;
}

type Operation = (left: bigint, right: bigint) => bigint;

/** Loosest first. */
const OPERATORS: Record<string, Operation>[] = [
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "<<": (a, b) => a << b, ">>": (a, b) => a >> b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b },
];

export function isIntegerType(name: string | undefined): boolean {
  return name !== undefined && isNumberKind(name) && name[0] !== "f";
}

/** `named` gives the value of a path. `expected` is the type of the whole, where that is known. */
export function evaluateInteger(expression: Syntax, named: (path: Syntax) => Integer, expected?: string): Integer {
  const refuse = (): Refusal =>
    new Refusal(
      expression,
      `\`${expression.text}\` is not a constant that can be worked out here`,
      "use a literal, or simple arithmetic",
    );
  // The grammar binds `as` too loosely, so the operators are put in order again from a flat list.
  const flatten = (syntax: Syntax): Syntax[] =>
    /^(Binary|Unary|TypeCast)Expression$/.test(syntax.kind) ? syntax.children.flatMap(flatten) : [syntax];
  const tokens = flatten(expression);

  /** `!` and `<<` drop the bits that their type has no room for. Without a fixed width, there must be none. */
  function trimmed(value: bigint, type: string | undefined): Integer {
    if (type && !type.endsWith("size")) return { value: wrapped(value, type), type };
    if (value < 0n || value >> (type ? 64n : 31n)) throw refuse();
    return { value, type };
  }

  function operand(): Integer {
    const isCast =
      tokens.find(({ text }, index) => index && !/^[-!]$/.test(tokens[index - 1].text) && text)?.kind === "as";
    const hint = isCast ? undefined : expected;
    const token = tokens.shift();
    if (token?.text === "-" || token?.text === "!") {
      const { value, type } = operand();
      return token.text === "-" ? { value: -value, type } : trimmed(~value, type ?? hint);
    }
    if (token?.kind === "Integer") {
      const [, digits, type] = /^(.*?)([ui](?:\d+|size))?$/.exec(token.text.replaceAll("_", "")) ?? [];
      return { value: BigInt(digits), type };
    }
    if (token && /^b'[^\\]'$/.test(token.text)) return { value: BigInt(token.text.charCodeAt(2)), type: "u8" };
    if (token?.kind.endsWith("Identifier")) return named(token);
    if (token && /^(Block|ParenthesizedExpression|ExpressionStatement)$/.test(token.kind) && token.parts.length === 1) {
      return evaluateInteger(token.parts[0], named, hint);
    }
    throw refuse();
  }

  function cast(): Integer {
    let integer = operand();
    while (tokens[0]?.kind === "as") {
      const type = tokens.splice(0, 2)[1].text;
      if (!isIntegerType(type)) throw refuse();
      integer = { value: wrapped(integer.value, type), type };
    }
    return integer;
  }

  function level(index: number): Integer {
    const operators = OPERATORS[index];
    if (!operators) return cast();
    let left = level(index + 1);
    while (tokens.length && Object.hasOwn(operators, tokens[0].text)) {
      const { text } = tokens.splice(0, 1)[0];
      const right = level(index + 1);
      const isShift = /[<>]/.test(text);
      if ((/[/%]/.test(text) && !right.value) || (isShift && (right.value < 0n || right.value > 127n))) throw refuse();
      // An operand with no type takes the other's, and a shift inside it would have lost what does not fit that.
      const shared = isShift ? undefined : (left.type ?? right.type);
      if (shared && [left, right].some(({ value, type }) => !type && wrapped(value, shared) !== value)) throw refuse();
      const value = operators[text](left.value, right.value);
      left =
        text === "<<"
          ? trimmed(value, left.type ?? expected)
          : { value, type: left.type ?? (isShift ? undefined : right.type) };
      if (BigInt.asIntN(129, left.value) !== left.value) throw refuse();
    }
    return left;
  }

  const integer = level(0);
  if (tokens.length) throw refuse();
  return integer;
}

function wrapped(value: bigint, type: string): bigint {
  const { signed, size } = numberType(type as "u8");
  return signed ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value);
}

/** Such as `u8::MAX`. Those of `usize` depend on the device. */
export function integerConstant([type, name]: string[]): Integer | undefined {
  if (!isNumberKind(type) || /^f|size/.test(type)) return undefined;
  const [MIN, MAX] = rangeOf(numberType(type));
  if (name === "BITS") return { value: BigInt(type.slice(1)), type: "u32" };
  return name === "MIN" || name === "MAX" ? { value: name === "MIN" ? MIN : MAX, type } : undefined;
}

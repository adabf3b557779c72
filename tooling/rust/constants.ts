// Integer constant expressions, as array lengths and capacities use them.

import { isNumberKind, numberType, rangeOf } from "../../bindings/schema/numbers.js";
import { Refusal, type Syntax } from "./syntax.js";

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

/** `named` gives the value of a path. */
export function evaluate(expression: Syntax, named: (path: Syntax) => bigint): bigint {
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

  function operand(): bigint {
    const token = tokens.shift();
    if (token?.text === "-") return -operand();
    if (token?.kind === "Integer") return BigInt(token.text.replace(/[ui](\d+|size)$|_/g, ""));
    if (token?.kind.endsWith("Identifier")) return named(token);
    if (token && /^(Block|ParenthesizedExpression|ExpressionStatement)$/.test(token.kind) && token.parts.length === 1) {
      return evaluate(token.parts[0], named);
    }
    throw refuse();
  }

  function cast(): bigint {
    let value = operand();
    while (tokens[0]?.kind === "as") {
      const target = tokens.splice(0, 2)[1].text;
      if (!isNumberKind(target) || target[0] === "f") throw refuse();
      const { signed, size } = numberType(target);
      value = signed ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value);
    }
    return value;
  }

  function level(index: number): bigint {
    const operators = OPERATORS[index];
    if (!operators) return cast();
    let value = level(index + 1);
    while (tokens.length && Object.hasOwn(operators, tokens[0].text)) {
      const { text } = tokens.splice(0, 1)[0];
      const right = level(index + 1);
      if ((/[/%]/.test(text) && !right) || (/[<>]/.test(text) && (right < 0n || right > 127n))) throw refuse();
      value = operators[text](value, right);
      if (BigInt.asIntN(129, value) !== value) throw refuse();
    }
    return value;
  }

  const value = level(0);
  if (tokens.length) throw refuse();
  return value;
}

/** Such as `u8::MAX`. Those of `usize` depend on the device. */
export function integerConstant([type, name]: string[]): bigint | undefined {
  if (!isNumberKind(type) || /^f|size/.test(type)) return undefined;
  const [MIN, MAX] = rangeOf(numberType(type));
  return name === "MIN" ? MIN : name === "MAX" ? MAX : name === "BITS" ? BigInt(type.slice(1)) : undefined;
}

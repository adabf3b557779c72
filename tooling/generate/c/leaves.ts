// The forms of numbers, chars, strings and bytes.

import type { NumberType } from "../../../bindings/schema/numbers.js";
import type { Order } from "../layout.js";
import { type Body, type Form, member, NOTHING, typed } from "./form.js";

export const BOOL: Form = typed(
  "bool",
  1,
  (value) => `postcard_put_u8(out, ${value});`,
  (value) => `${value} = postcard_get_flag(in, POSTCARD_BAD_BOOL);`,
);

export const CHAR: Form = simple("uint32_t", 4, "char");

export function number({ name, size, signed, float }: NumberType, order: Order): Form {
  if (float) return simple(size === 4 ? "float" : "double", size, name);
  const type = `${signed ? "" : "u"}int${8 * size}_t`;
  if (type === "uint8_t") return simple(type, size, "u8");
  const [method, toWire, width] =
    size === 1
      ? ["u8", "(uint8_t)", ""]
      : order
        ? [order, signed ? "(uint64_t)" : "", `, ${size}`]
        : [signed ? "signed" : "unsigned", "", `, ${8 * size}`];
  const fromWire = size < 8 || (order && signed) ? `(${type})` : "";
  return typed(
    type,
    size,
    (value) => `postcard_put_${method}(out, ${toWire}${value}${order ? width : ""});`,
    (value) => `${value} = ${fromWire}postcard_get_${method}(in${width});`,
  );
}

export function wideInteger({ name, signed }: NumberType, order: Order): Form {
  const type = `postcard_${name}`;
  if (!order) {
    return typed(
      type,
      16,
      (value) => `postcard_put_${name}(out, &${value});`,
      (value) => `postcard_get_${name}(in, &${value});`,
    );
  }
  const halves = order === "be" ? ["high", "low"] : ["low", "high"];
  const cast = (half: string, to: string): string => (signed && half === "high" ? `(${to})` : "");
  return typed(
    type,
    16,
    (value) => halves.map((half) => `postcard_put_${order}(out, ${cast(half, "uint64_t")}${value}.${half}, 8);`),
    (value) => halves.map((half) => `${value}.${half} = ${cast(half, "int64_t")}postcard_get_${order}(in, 8);`),
  );
}

type SpanKind = "string" | "bytes" | "rest";

/** A string or bytes without a bound. It points at them. */
export function borrowed(kind: SpanKind): Form {
  return typed(
    `postcard_${kind === "string" ? kind : "bytes"}`,
    4,
    (value) => putSpan(kind, value, "SIZE_MAX"),
    (value) =>
      kind === "rest" ? `postcard_take_rest(in, &${value}, SIZE_MAX);` : `postcard_borrow_${kind}(in, &${value});`,
  );
}

/** A string or bytes with a bound. They lie inside it. */
export function bounded(kind: SpanKind, max: number): Body {
  return {
    ...NOTHING,
    size: 2 + max,
    weight: 1,
    members: ["size_t length;", kind === "string" ? `char data[${max} + 1];` : `uint8_t data[${max || 1}];`],
    put: (value) => [putSpan(kind, value, `${max}`)],
    get: (value) => [`${member(value, "length")} = postcard_get_${kind}(in, ${member(value, "data")}, ${max});`],
  };
}

function putSpan(kind: SpanKind, value: string, max: string): string {
  return `postcard_put_${kind === "rest" ? "raw" : kind}(out, ${member(value, "data")}, ${member(value, "length")}, ${max});`;
}

function simple(type: string, size: number, method: string): Form {
  return typed(
    type,
    size,
    (value) => `postcard_put_${method}(out, ${value});`,
    (value) => `${value} = postcard_get_${method}(in);`,
  );
}

// Schemas made from another by one change: a bound, a byte order, or another shape for the value.

import { checkArgument } from "../arguments.js";
import { badSchema } from "../errors.js";
import { quote } from "../wording.js";
import { checkCount } from "./containers.js";
import { type Conversion, type Node, type NumberNode, nodeOf, schemaOf, unwrap } from "./node.js";
import { isNumberKind, type NumberType, numberType } from "./numbers.js";
import type { Columns, ColumnsInput, Infer, Input, Nullability, Schema, TypedArrays } from "./types.js";

/** A `heapless` string (`max` in bytes), bytes, seq or map. A longer one is `TooLong`, both ways. */
export function bounded<T, Form, In = never, Out = unknown>(
  schema: Schema<T, Form, In, Out>,
  max: number,
): Schema<T, Form, In, Out> {
  const node = nodeOf(schema, "the argument of bounded");
  if (
    node.kind !== "string" &&
    node.kind !== "bytes" &&
    node.kind !== "rest" &&
    node.kind !== "seq" &&
    node.kind !== "map"
  ) {
    throw misuse("bounded", "a string, bytes, a seq or a map", node);
  }
  return schemaOf({ ...node, max: Math.min(checkCount(max, "the bound"), node.max ?? max) });
}

/** `postcard::fixint::le` and `be`: an integer of 16 bits or more as raw bytes, in place of a varint. */
export function fixint<T extends number | bigint, Form, In = never>(
  integer: Schema<T, Form, In>,
  order: "le" | "be",
): Schema<T, Form, In> {
  const node = nodeOf(integer, "the argument of fixint");
  const type = numberTypeOf(node);
  // A fixint of `usize` would be as wide as the device's pointers, and Rust has none.
  if (!type || type.float || type.size < 2 || type.name.endsWith("size")) {
    throw misuse("fixint", "an integer of 16 to 128 bits", node);
  }
  checkArgument(order === "le" || order === "be", "a fixint's byte order", '"le" or "be"', order);
  return schemaOf({ ...(node as NumberNode), order });
}

/** A wide integer as a number. One beyond the safe range is `BadValue`, never rounded. */
export function asNumber(integer: Schema<bigint>): Schema<number, "safe"> {
  const node = nodeOf(integer, "the argument of asNumber");
  const type = numberTypeOf(node);
  if (!type?.wide) throw misuse("asNumber", "an integer of 64 or 128 bits", node);
  return schemaOf({ ...(node as NumberNode), view: "number" });
}

/** A seq or array of numbers as the matching typed array. */
export function asTyped<Item extends keyof TypedArrays>(
  list: Schema<unknown[], { item: Item }>,
): Schema<TypedArrays[Item], unknown, never, TypedArrays<ArrayBuffer>[Item]> {
  const node = nodeOf(list, "the argument of asTyped");
  if (node.kind !== "seq" && node.kind !== "array") throw misuse("asTyped", "a seq or an array", node);
  const item = unwrap(node.item);
  const type = numberTypeOf(item);
  if (!type || type.size > 8 || "view" in item) throw misuse("asTyped", "items that a typed array holds", item);
  return schemaOf({ ...node, view: "typed" });
}

/** A seq of structs as one object with a column for each field: a typed array for numbers and bools, or else an array. */
export function asColumns<Row, Form, In = never, Out = unknown>(
  rows: Schema<Row[], { item: Form }, In, Out>,
): Schema<
  Columns<Row, Form>,
  unknown,
  ColumnsInput<Row, Form, In>,
  Columns<Out extends (infer RowOut)[] ? RowOut : Row, Form, ArrayBuffer>
> {
  const node = nodeOf(rows, "the argument of asColumns");
  if (node.kind !== "seq") throw misuse("asColumns", "a seq", node);
  const row = unwrap(node.item);
  // Without a field, nothing would say how many rows there are.
  if (row.kind !== "struct" || row.body.form !== "named" || !row.body.fields.length) {
    throw misuse("asColumns", "items that are structs with named fields", row);
  }
  return schemaOf({ ...node, view: "columns" });
}

/** A map with string keys as a plain object. JavaScript puts its integer-like keys first. */
export function asObject<V, In = never, Out = unknown>(
  map: Schema<Map<string, V>, unknown, In, Out>,
): Schema<
  Record<string, V>,
  unknown,
  In extends ReadonlyMap<string, infer Item> ? Readonly<Record<string, Item>> : never,
  Out extends Map<string, infer Item> ? Record<string, Item> : unknown
> {
  const node = nodeOf(map, "the argument of asObject");
  if (node.kind !== "map") throw misuse("asObject", "a map", node);
  if (unwrap(node.key).kind !== "string") throw misuse("asObject", "string keys", node.key);
  return schemaOf({ ...node, view: "object" });
}

/** An enum of unit variants as the variant's name. */
export function asName<Name extends string>(units: Schema<{ tag: Name; value?: never }>): Schema<Name> {
  const node = nodeOf(units, "the argument of asName");
  if (node.kind !== "enum") throw misuse("asName", "an enum", node);
  const other = node.variants.find(({ body }) => body.form !== "unit");
  if (other) throw badSchema(`asName takes unit variants, but ${quote(other.name)} has a value`);
  return schemaOf({ ...node, view: "name" });
}

/** The same bytes as whatever two functions make of them. What either throws is the cause of a `BadValue`. */
export function transform<S extends Schema, T>(
  schema: S,
  conversion: { decode: (value: Infer<S>) => T; encode: (value: NoInfer<T>) => Infer<S> | Input<S> },
): Schema<T, Nullability<S>> {
  const inner = nodeOf(schema, "the argument of transform");
  const bound = (name: keyof Conversion): Conversion[typeof name] => {
    const convert = (conversion as Conversion | undefined)?.[name];
    checkArgument(typeof convert === "function", `a transform's ${name}`, "a function", convert);
    return convert.bind(conversion);
  };
  return schemaOf({ kind: "transform", inner, decode: bound("decode"), encode: bound("encode") });
}

function numberTypeOf(node: Node): NumberType | undefined {
  return isNumberKind(node.kind) ? numberType(node.kind) : undefined;
}

function misuse(view: string, expected: string, found: Node): Error {
  return badSchema(`${view} takes ${expected}, found ${found.kind}${"view" in found ? " with a view" : ""}`);
}

import { badSchema } from "../errors.js";
import { checkArgument } from "../options.js";
import { quote, tagOf } from "../wording.js";
import { type BodyNode, isSchema, type Node, nodeOf, schemaOf } from "./node.js";
import type {
  Body,
  BodyForm,
  BodyInput,
  BodyOutput,
  BodyValue,
  EnumInput,
  EnumOutput,
  EnumValue,
  FormOf,
  Infer,
  Input,
  OptionInput,
  OptionValue,
  Output,
  Schema,
} from "./types.js";

/** `Option<T>`: `null` or the value. Where the value can itself be `null`, Some is `{ some: value }`. */
export function option<S extends Schema>(
  inner: S,
): Schema<OptionValue<S>, unknown, OptionInput<S>, OptionValue<S, Output<S>>> {
  return schemaOf({ kind: "option", inner: nodeOf(inner, "an option's value") });
}

/** `Vec<T>`, `&[T]` and sets: an array. */
export function seq<S extends Schema>(
  item: S,
): Schema<Infer<S>[], { item: FormOf<S> }, readonly Input<S>[], Output<S>[]> {
  return schemaOf({ kind: "seq", item: nodeOf(item, "a seq's item") });
}

/** `[T; N]`: an array of exactly `length` items. */
export function array<S extends Schema>(
  item: S,
  length: number,
): Schema<Infer<S>[], { item: FormOf<S> }, readonly Input<S>[], Output<S>[]> {
  return schemaOf({ kind: "array", item: nodeOf(item, "an array's item"), length: checkCount(length, "the length") });
}

/** `(A, B)`: an array. */
export function tuple<const Items extends readonly Schema[]>(
  items: Items,
): Schema<BodyValue<Items>, unknown, BodyInput<Items>, BodyOutput<Items>> {
  checkArgument(Array.isArray(items), "a tuple's members", "an array", items);
  return schemaOf({ kind: "tuple", items: membersOf(items) });
}

/** Any map: a `Map` in wire order. A repeated key keeps its last value. */
export function map<K extends Schema, V extends Schema>(
  key: K,
  value: V,
): Schema<Map<Infer<K>, Infer<V>>, unknown, ReadonlyMap<Input<K>, Input<V>>, Map<Output<K>, Output<V>>> {
  return schemaOf({ kind: "map", key: nodeOf(key, "a map's key"), value: nodeOf(value, "a map's value") });
}

/** A struct. Its body is `null` (unit), a schema (newtype), an array (tuple) or an object (named fields). */
export function struct<const B extends Body>(body: B): Schema<BodyValue<B>, BodyForm<B>, BodyInput<B>, BodyOutput<B>> {
  return schemaOf({ kind: "struct", body: bodyOf(body, "a struct's body") });
}

/** An enum: `{ tag }` or `{ tag, value }`. Variants go in Rust's order, each with a body as `struct` takes. */
export function enumeration<const Variants extends { readonly [name: string]: Body }>(
  variants: Variants,
): Schema<EnumValue<Variants>, unknown, EnumInput<Variants>, EnumOutput<Variants>> {
  const entries = namedEntries(variants, "an enum's variants", "an object");
  const checked = entries.map(([name, body]) => Object.freeze({ name, body: bodyOf(body, `variant ${quote(name)}`) }));
  return schemaOf({ kind: "enum", variants: Object.freeze(checked) });
}

/** `Result<T, E>`: the enum of `Ok` and `Err`. */
export function result<T extends Schema, E extends Schema>(
  ok: T,
  error: E,
): Schema<
  { tag: "Ok"; value: Infer<T> } | { tag: "Err"; value: Infer<E> },
  unknown,
  { readonly tag: "Ok"; readonly value: Input<T> } | { readonly tag: "Err"; readonly value: Input<E> },
  { tag: "Ok"; value: Output<T> } | { tag: "Err"; value: Output<E> }
> {
  nodeOf(ok, "a result's value");
  nodeOf(error, "a result's error");
  return schemaOf({ ...nodeOf(enumeration({ Ok: ok, Err: error }), "a result"), result: true } as Node);
}

export function checkCount(count: number, what: string): number {
  checkArgument(
    Number.isInteger(count) && count >= 0 && count < 2 ** 32,
    what,
    "an integer from 0 to 4294967295",
    count,
  );
  return count;
}

function bodyOf(body: unknown, what: string): BodyNode {
  if (body === null) return Object.freeze({ form: "unit" });
  if (isSchema(body)) return Object.freeze({ form: "newtype", inner: nodeOf(body, what) });
  if (Array.isArray(body)) return Object.freeze({ form: "tuple", items: membersOf(body) });
  const entries = namedEntries(body, what, "null, a schema, an array or a plain object");
  const fields = entries.map(([name, type]) => Object.freeze({ name, type: nodeOf(type, `field ${quote(name)}`) }));
  return Object.freeze({ form: "named", fields: Object.freeze(fields) });
}

function membersOf(items: readonly unknown[]): readonly Node[] {
  return Object.freeze(Array.from(items, (item, index) => nodeOf(item, `member ${index}`)));
}

function namedEntries(object: unknown, what: string, expected: string): [string, unknown][] {
  // In a literal, `__proto__: schema` sets the prototype, and the member would be lost without a word.
  checkArgument(tagOf(object) === "Object" && (object as Partial<Schema>)["~schema"] !== true, what, expected, object);
  const entries = Object.entries(object as object);
  for (const [name] of entries) {
    if (/^(0|[1-9]\d*)$/.test(name)) throw badSchema(`JavaScript reorders integer-like names, such as ${quote(name)}`);
  }
  return entries;
}

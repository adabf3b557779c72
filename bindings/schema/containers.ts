import { checkArgument, checkKeys } from "../arguments.js";
import { badSchema } from "../errors.js";
import { quote, showValue, tagOf } from "../wording.js";
import type { Naming, StructAttributes } from "./attributes.js";
import { checkNaming } from "./field.js";
import { type BodyNode, isSchema, isWrappedField, type Node, nodeOf, schemaOf, type Variant } from "./node.js";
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

interface StructOptions {
  /** How a self-describing format writes it, whatever the codec's `structs` says. */
  as?: "array" | "map" | undefined;
  /** serde's `deny_unknown_fields`. */
  unknownFields?: "refuse" | undefined;
}

export interface EnumOptions<Name extends PropertyKey = string> {
  /** The unit variant that an unknown one is read as. */
  other?: Name | undefined;
  /** serde's `tag` and `content`. Postcard refuses these. */
  tag?: string | undefined;
  content?: string | undefined;
  /** By variant, as a field's `aliases` and `key`. */
  aliases?: { readonly [Variant in Name]?: readonly string[] } | undefined;
  keys?: { readonly [Variant in Name]?: string | number } | undefined;
  /** As a struct's, for the fields of its variants. */
  unknownFields?: "refuse" | undefined;
}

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
  return schemaOf({
    kind: "tuple",
    items: Object.freeze(Array.from(items, (item, index) => nodeOf(item, `member ${index}`))),
  });
}

/** Any map: a `Map` in wire order. A repeated key keeps its last value. */
export function map<K extends Schema, V extends Schema>(
  key: K,
  value: V,
): Schema<Map<Infer<K>, Infer<V>>, unknown, ReadonlyMap<Input<K>, Input<V>>, Map<Output<K>, Output<V>>> {
  return schemaOf({ kind: "map", key: nodeOf(key, "a map's key"), value: nodeOf(value, "a map's value") });
}

/** A struct. Its body is `null` (unit), a schema (newtype), an array (tuple) or an object (named fields). */
export function struct<const B extends Body>(
  body: B,
  options: StructOptions = {},
): Schema<BodyValue<B>, BodyForm<B>, BodyInput<B>, BodyOutput<B>> {
  const checked = bodyOf(body, "a struct's body");
  // Such a second argument is the index that `bodies.map(p.struct)` passes.
  if (typeof options === "number") return schemaOf({ kind: "struct", body: checked });
  checkKeys(options, "options", ["as", "unknownFields"]);
  const { as, unknownFields } = options;
  checkArgument(as === undefined || as === "array" || as === "map", "as", '"array" or "map"', as);
  const attributes: StructAttributes = { ...(as && { as }), ...checkUnknownFields(unknownFields) };
  const hasNone = !as && !unknownFields;
  checkArgument(hasNone || checked.form === "named", "a struct with options", "an object of named fields", body);
  return schemaOf({ kind: "struct", body: Object.freeze({ ...checked, ...attributes }) });
}

/** An enum: `{ tag }` or `{ tag, value }`. Variants go in Rust's order, each with a body as `struct` takes. */
export function enumeration<const Variants extends { readonly [name: string]: Body }>(
  variants: Variants,
  options: EnumOptions<NoInfer<keyof Variants>> = {},
): Schema<EnumValue<Variants>, unknown, EnumInput<Variants>, EnumOutput<Variants>> {
  const entries = namedEntries(variants, "an enum's variants", "an object");
  const given = (typeof options === "number" ? {} : options) as EnumOptions;
  checkKeys(given, "options", ["other", "tag", "content", "aliases", "keys", "unknownFields"]);
  const { other, tag, content, aliases = {}, keys = {}, unknownFields } = given;
  const names = entries.map(([name]) => name);
  for (const byVariant of [aliases, keys]) checkKeys(byVariant, "variants", names);
  const [aliasesOf, keyOf] = [new Map(Object.entries(aliases)), new Map(Object.entries(keys))];
  const checked = entries.map(([name, body]): Variant => {
    const naming = checkNaming({ aliases: aliasesOf.get(name), key: keyOf.get(name) });
    return Object.freeze({ name, body: bodyOf(body, `variant ${quote(name)}`), ...naming });
  });
  checkDistinct(names, checked);
  const fallback = names.indexOf(other as string);
  checkArgument(other === undefined || checked[fallback]?.body.form === "unit", "other", "a unit variant", other);
  checkArgument(typeof tag === "string" || (tag ?? content) === undefined, "tag", "a string", tag);
  const isContent = content === undefined || (typeof content === "string" && content !== tag);
  checkArgument(isContent, "content", "a string other than the tag", content);
  return schemaOf({
    kind: "enum",
    variants: Object.freeze(checked),
    ...(other !== undefined && { other: fallback }),
    ...(tag !== undefined && { tag, content }),
    ...checkUnknownFields(unknownFields),
  });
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
  const isTuple = Array.isArray(body);
  const entries = isTuple
    ? [...body.entries()]
    : namedEntries(body, what, "null, a schema, an array or a plain object");
  const fields = entries.map(([name, member]) => {
    const type = isWrappedField(member)
      ? member.inner
      : nodeOf(member, isTuple ? `member ${name}` : `field ${quote(`${name}`)}`);
    return Object.freeze({ name: `${name}`, type });
  });
  const attributes = Object.freeze(entries.map(([, member]) => (isWrappedField(member) ? member.attributes : {})));
  checkDistinct(
    fields.map(({ name }) => name),
    attributes,
  );
  return Object.freeze({
    ...(isTuple
      ? { form: "tuple", items: Object.freeze(fields.map(({ type }) => type)) }
      : { form: "named", fields: Object.freeze(fields) }),
    ...(entries.some(([, member]) => isWrappedField(member)) && { attributes }),
  } as const);
}

function checkDistinct(names: string[], namings: readonly Naming[]): void {
  const written = new Set<string | number>();
  for (const [index, { key = names[index] }] of namings.entries()) {
    if (written.has(key)) throw badSchema(`expected each key once, found ${showValue(key)} twice`);
    written.add(key);
  }
}

function checkUnknownFields(unknownFields: "refuse" | undefined): StructAttributes | undefined {
  checkArgument(unknownFields === undefined || unknownFields === "refuse", "unknownFields", '"refuse"', unknownFields);
  return unknownFields && { unknownFields };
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

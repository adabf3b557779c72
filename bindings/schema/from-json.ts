// docs/reference/schema-json.md describes the format. The file is untrusted, so it is rebuilt through the
// public constructors, and whatever they would not make is refused.

import { checkArgument, checkKeys } from "../arguments.js";
import { badSchema, type Path, PostcardError, reasonOf } from "../errors.js";
import { quote, showThrown, showValue, tagOf } from "../wording.js";
import { array, type EnumOptions, enumeration, map, option, result, seq, struct, tuple } from "./containers.js";
import { field } from "./field.js";
import { lazy } from "./lazy.js";
import { MAX_HEIGHT, type Node, nodeOf, schemaOf } from "./node.js";
import { isNumberKind } from "./numbers.js";
import { shapeOf } from "./shape.js";
import { restoredValue } from "./stored-value.js";
import type { Body, Schema } from "./types.js";
import { asColumns, asName, asNumber, asObject, asTyped, bounded, fixint } from "./views.js";

type Fields = Record<string, unknown>;

/** Reads one part of the JSON. It yields the reading of each part inside, and is resumed with that one's result. */
type Reading<T> = Generator<Reading<unknown>, T, unknown>;
type Reader<T> = (value: unknown) => Reading<T>;

/** A level of a schema is at most six of JSON: `variants`, an index, `fields`, an index, `type` and a ref. */
const MAX_STEPS = 6 * (MAX_HEIGHT + 2);

const BODY_KEYS = ["inner", "items", "fields"];

// What version 2 adds.
const NEW_KINDS = ["rest", "any", "timestamp"];
const FIELD_KEYS = ["default", "aliases", "key", "omitDefault", "required"];
const VARIANT_KEYS = ["aliases", "key"];
const STRUCT_KEYS = ["as", "unknownFields"];
const ENUM_KEYS = ["other", "tag", "content", "unknownFields"];

/** What each kind may have besides `kind`, `max`, `order` and `view`, which check their own use. */
const KEYS: Record<string, string[]> = {
  option: ["inner"],
  seq: ["item"],
  array: ["item", "length"],
  tuple: ["items"],
  map: ["key", "value"],
  struct: [...BODY_KEYS, ...STRUCT_KEYS],
  enum: ["variants", ...ENUM_KEYS],
  result: ["ok", "error"],
};

/** Rebuilds what `schemaToJson` stored, from the data or from its JSON text. An error's path points into the JSON. */
export function schemaFromJson(json: unknown): Schema {
  let version: unknown;
  const built = new Map<string, Schema>();
  /** Equal leaves are one node, as `p.u8` is, since `shapeOf` does not count a node that it has met as a level. */
  const leaves = new Map<string, Schema>();
  const path: Path = [];
  let types: Fields = {};
  let depth = 0;
  /** The types that refer to themselves, and whether refs from outside them are `lazy` too. */
  const recursive = new Set<Schema>();
  let areAllLazy = false;

  /** Reads a property. `path` is left as it is by a throw, to say where that was. */
  function* at<T>(parent: Fields | unknown[], key: string | number, read: Reader<T>): Reading<T> {
    if (++depth > MAX_STEPS) throw badSchema(`expected at most ${MAX_STEPS} levels of JSON, through refs too`);
    path.push(key);
    const value = (yield read((parent as Fields)[key])) as T;
    path.pop();
    depth--;
    return value;
  }

  function listOf<T>(read: Reader<T>): Reader<T[]> {
    return function* (list) {
      checkArgument(Array.isArray(list), "this", "an array", list);
      const items: T[] = [];
      for (const index of list.keys()) items.push(yield* at(list, index, read));
      return items;
    };
  }

  function namedOf<T>(keys: string[], read: (entry: Fields) => Reading<T>): Reader<Record<string, T>> {
    const names = new Set<string>();
    const entries = listOf(function* (entry): Reading<[string, T]> {
      const fields = objectOf(entry, ["name", ...keys]);
      const { name } = fields;
      checkArgument(typeof name === "string", "name", "a string", name);
      if (names.has(name)) throw badSchema(`the name ${quote(name)} is used twice`);
      names.add(name);
      return [name, yield* read(fields)];
    });
    return function* (list) {
      return Object.fromEntries(yield* entries(list));
    };
  }

  function checkVersion(feature: string | undefined): void {
    if (feature && version === 1) throw badSchema(`expected "postcardSchema": 2 in a file with "${feature}", found 1`);
  }

  /** Those of the keys that are there. */
  function attributesIn(fields: Fields, keys: string[]): Fields {
    const given = keys.filter((key) => key in fields);
    checkVersion(given[0]);
    return Object.fromEntries(given.map((key) => [key, key === "default" ? restoredValue(fields[key]) : fields[key]]));
  }

  function* member(fields: Fields): Reading<Schema> {
    const [schema, options] = [yield* at(fields, "type", type), attributesIn(fields, FIELD_KEYS)];
    return Object.keys(options).length ? field(schema, options) : schema;
  }

  /** A member of a tuple struct is a type, unless it has attributes. */
  function unnamedMember(value: unknown): Reading<Schema> {
    const isMember = version !== 1 && tagOf(value) === "Object" && "type" in (value as Fields);
    return isMember ? member(objectOf(value, ["type", ...FIELD_KEYS])) : type(value);
  }

  function* variantsOf(fields: Fields): Reading<Schema> {
    const namings: [string, Fields][] = [];
    const variant = namedOf([...BODY_KEYS, ...VARIANT_KEYS], (entry) => {
      namings.push([entry.name as string, attributesIn(entry, VARIANT_KEYS)]);
      return body(entry);
    });
    const variants = yield* at(fields, "variants", variant);
    const [aliases, keys] = VARIANT_KEYS.map((key) =>
      Object.fromEntries(namings.map(([name, own]) => [name, own[key]])),
    );
    return enumeration(variants, { ...attributesIn(fields, ENUM_KEYS), aliases, keys } as EnumOptions);
  }

  function* body(fields: Fields): Reading<Body> {
    const [key, extra] = BODY_KEYS.filter((name) => name in fields);
    if (extra) throw badSchema(`expected one body, found both ${key} and ${extra}`);
    if (key === "inner") return yield* at(fields, key, type);
    if (key === "items") return yield* at(fields, key, listOf(unnamedMember));
    return key ? yield* at(fields, key, namedOf(["type", ...FIELD_KEYS], member)) : null;
  }

  function* reference(name: unknown): Reading<Schema> {
    checkArgument(typeof name === "string" && Object.hasOwn(types, name), "ref", "a name in types", name);
    const known = built.get(name);
    if (known && nodeOf(known, "ref").kind === "lazy") recursive.add(known);
    if (known) return known;
    // For the refs inside the type itself.
    const self = lazy(() => schema);
    built.set(name, self);
    const outer = path.splice(0, path.length, "types");
    const schema: Schema = yield* at(types, name, type);
    path.splice(0, 1, ...outer);
    if (!areAllLazy || !recursive.has(self)) built.set(name, schema);
    return schema;
  }

  function* plain(kind: string, fields: Fields): Reading<Schema> {
    const part = (key: string): Reading<Schema> => at(fields, key, type);
    switch (kind) {
      case "option":
        return option(yield* part("inner"));
      case "seq":
        return seq(yield* part("item"));
      case "array":
        return array(yield* part("item"), fields.length as number);
      case "tuple":
        return tuple(yield* at(fields, "items", listOf(type)));
      case "map":
        return map(yield* part("key"), yield* part("value"));
      case "struct":
        return struct(yield* body(fields), attributesIn(fields, STRUCT_KEYS));
      case "enum":
        return yield* variantsOf(fields);
      case "result":
        return result(yield* part("ok"), yield* part("error"));
      default:
        return schemaOf({ kind } as Node);
    }
  }

  function* type(value: unknown): Reading<Schema> {
    const fields = objectOf(typeof value === "string" ? { kind: value } : value);
    return yield* "ref" in fields ? reference(objectOf(fields, ["ref"]).ref) : modified(fields);
  }

  function* modified(fields: Fields): Reading<Schema> {
    const { kind, max, order, view } = fields;
    checkArgument(typeof kind === "string", "kind", "a string", kind);
    const hasParts = Object.hasOwn(KEYS, kind);
    if (!hasParts && !isNumberKind(kind) && !["unit", "bool", "char", "string", "bytes", ...NEW_KINDS].includes(kind)) {
      throw badSchema(`expected a kind of schema, found ${quote(kind)}`);
    }
    checkVersion(NEW_KINDS.find((known) => known === kind));
    checkKeys(fields, "keys", ["kind", ...(hasParts ? KEYS[kind] : []), "max", "order", "view"]);
    let schema = yield* plain(kind, fields);
    if (max !== undefined) schema = bounded(schema, max as number);
    if (order !== undefined) schema = fixint(schema as Schema<number>, order as "le");
    if (view !== undefined) schema = viewed(schema, view);
    if (hasParts) return schema;
    const spelling = [kind, max, order, view].join();
    if (!leaves.has(spelling)) leaves.set(spelling, schema);
    return leaves.get(spelling) as Schema;
  }

  function root(file: Fields): Schema {
    const schema = complete(at(file, "root", type));
    try {
      shapeOf(nodeOf(schema, "root"));
      return schema;
    } catch (error) {
      if (areAllLazy || !recursive.size) throw error;
      // A `lazy` that closes a cycle is one level wherever else it is used, and the JSON does not say where that was.
      areAllLazy = true;
      built.clear();
      return root(file);
    }
  }

  try {
    const file = objectOf(typeof json === "string" ? parse(json) : json);
    version = file.postcardSchema;
    if (version !== 1 && version !== 2) {
      throw badSchema(`expected "postcardSchema": 1 or 2, the format's version, found ${showValue(version)}`);
    }
    checkKeys(file, "keys", ["postcardSchema", "root", "types"]);
    path.push("types");
    if ("types" in file) types = objectOf(file.types);
    path.pop();
    return root(file);
  } catch (error) {
    if (!(error instanceof PostcardError) || !path.length) throw error;
    throw badSchema(reasonOf(error), { path });
  }
}

/** Keeps the unfinished readings in an array, since the deepest schema would need more calls than the stack holds. */
function complete<T>(root: Reading<T>): T {
  const open: Reading<unknown>[] = [root];
  let result: unknown;
  while (open.length) {
    const step = open[open.length - 1].next(result);
    if (step.done) open.pop();
    else open.push(step.value);
    result = step.value;
  }
  return result as T;
}

function viewed(schema: Schema, view: unknown): Schema {
  const views: Record<string, (schema: never) => Schema> = {
    number: asNumber,
    typed: asTyped,
    columns: asColumns,
    object: asObject,
    name: asName,
  };
  checkArgument(
    typeof view === "string" && Object.hasOwn(views, view),
    "view",
    `among ${Object.keys(views).join(", ")}`,
    view,
  );
  return views[view](schema as never);
}

function objectOf(value: unknown, keys?: string[]): Fields {
  checkArgument(tagOf(value) === "Object", "this", "an object", value);
  if (keys) checkKeys(value as Fields, "keys", keys);
  return value as Fields;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (cause) {
    throw badSchema(`expected JSON, found text that is not: ${showThrown(cause)}`, { cause });
  }
}

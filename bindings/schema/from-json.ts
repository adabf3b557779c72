// docs/schema-json.md describes the format. The file is untrusted, so it is rebuilt through the
// public constructors, and whatever they would not make is refused.

import { badSchema, type Path, PostcardError } from "../errors.js";
import { checkArgument, checkKeys } from "../options.js";
import { quote, showThrown, showValue, tagOf } from "../wording.js";
import { array, enumeration, map, option, result, seq, struct, tuple } from "./containers.js";
import { lazy } from "./lazy.js";
import { type Node, nodeOf, schemaOf } from "./node.js";
import { isNumberKind } from "./numbers.js";
import { shapeOf } from "./shape.js";
import type { Body, Schema } from "./types.js";
import { asColumns, asName, asNumber, asObject, asTyped, bounded, fixint } from "./views.js";

type Fields = Record<string, unknown>;

/** Keeps the walk well inside the call stack. */
const MAX_STEPS = 1024;

const BODY_KEYS = ["inner", "items", "fields"];

/** What each kind may have besides `kind`, `max`, `order` and `view`, which check their own use. */
const KEYS: Record<string, string[]> = {
  option: ["inner"],
  seq: ["item"],
  array: ["item", "length"],
  tuple: ["items"],
  map: ["key", "value"],
  struct: BODY_KEYS,
  enum: ["variants"],
  result: ["ok", "error"],
};

/** Rebuilds what `schemaToJson` stored, from the data or from its JSON text. An error's path points into the JSON. */
export function schemaFromJson(json: unknown): Schema {
  const built = new Map<string, Schema | undefined>();
  const path: Path = [];
  let types: Fields = {};
  let depth = 0;

  /** Reads a property. `path` is left as it is by a throw, to say where that was. */
  function at<T>(parent: Fields | unknown[], key: string | number, read: (value: unknown) => T): T {
    if (++depth > MAX_STEPS) throw badSchema(`expected at most ${MAX_STEPS} levels of JSON, through refs too`);
    path.push(key);
    const value = read((parent as Fields)[key]);
    path.pop();
    depth--;
    return value;
  }

  function listOf<T>(read: (value: unknown) => T): (list: unknown) => T[] {
    return (list) => {
      checkArgument(Array.isArray(list), "this", "an array", list);
      return Array.from(list, (_, index) => at(list, index, read));
    };
  }

  function namedOf<T>(keys: string[], read: (entry: Fields) => T): (list: unknown) => Record<string, T> {
    const names = new Set<string>();
    const entries = listOf((entry): [string, T] => {
      const fields = objectOf(entry, ["name", ...keys]);
      const { name } = fields;
      checkArgument(typeof name === "string", "name", "a string", name);
      if (names.has(name)) throw badSchema(`the name ${quote(name)} is used twice`);
      names.add(name);
      return [name, read(fields)];
    });
    return (list) => Object.fromEntries(entries(list));
  }

  function body(fields: Fields): Body {
    const [key, extra] = BODY_KEYS.filter((name) => name in fields);
    if (extra) throw badSchema(`expected one body, found both ${key} and ${extra}`);
    if (key === "inner") return at(fields, key, type);
    if (key === "items") return at(fields, key, listOf(type));
    const named = namedOf(["type"], (field) => at(field, "type", type));
    return key ? at(fields, key, named) : null;
  }

  function reference(name: unknown): Schema {
    checkArgument(typeof name === "string" && Object.hasOwn(types, name), "ref", "a name in types", name);
    if (built.has(name)) return built.get(name) ?? lazy(() => built.get(name) as Schema);
    built.set(name, undefined);
    const outer = path.splice(0, path.length, "types");
    const schema = at(types, name, type);
    path.splice(0, 1, ...outer);
    built.set(name, schema);
    return schema;
  }

  function plain(kind: string, fields: Fields): Schema {
    const part = (key: string): Schema => at(fields, key, type);
    switch (kind) {
      case "option":
        return option(part("inner"));
      case "seq":
        return seq(part("item"));
      case "array":
        return array(part("item"), fields.length as number);
      case "tuple":
        return tuple(at(fields, "items", listOf(type)));
      case "map":
        return map(part("key"), part("value"));
      case "struct":
        return struct(body(fields));
      case "enum":
        return enumeration(at(fields, "variants", namedOf(BODY_KEYS, body)));
      case "result":
        return result(part("ok"), part("error"));
      default:
        return schemaOf({ kind } as Node);
    }
  }

  function type(value: unknown): Schema {
    const fields = objectOf(typeof value === "string" ? { kind: value } : value);
    return "ref" in fields ? reference(objectOf(fields, ["ref"]).ref) : modified(fields);
  }

  function modified(fields: Fields): Schema {
    const { kind, max, order, view } = fields;
    checkArgument(typeof kind === "string", "kind", "a string", kind);
    const hasParts = Object.hasOwn(KEYS, kind);
    if (!hasParts && !isNumberKind(kind) && !/^(unit|bool|char|string|bytes)$/.test(kind)) {
      throw badSchema(`expected a kind of schema, found ${quote(kind)}`);
    }
    checkKeys(fields, "keys", ["kind", ...(hasParts ? KEYS[kind] : []), "max", "order", "view"]);
    let schema = plain(kind, fields);
    if (max !== undefined) schema = bounded(schema, max as number);
    if (order !== undefined) schema = fixint(schema as Schema<number>, order as "le");
    return view === undefined ? schema : viewed(schema, view);
  }

  try {
    const file = objectOf(typeof json === "string" ? parse(json) : json);
    if (file.postcardSchema !== 1) {
      throw badSchema(`expected "postcardSchema": 1, the format's version, found ${showValue(file.postcardSchema)}`);
    }
    checkKeys(file, "keys", ["postcardSchema", "root", "types"]);
    if ("types" in file) types = at(file, "types", objectOf);
    const schema = at(file, "root", type);
    shapeOf(nodeOf(schema, "root"));
    return schema;
  } catch (error) {
    if (!(error instanceof PostcardError) || !path.length) throw error;
    throw badSchema(error.message.slice("BadSchema: ".length), { path });
  }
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

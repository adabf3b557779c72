// docs/reference/schema-json.md describes the format.

import { badSchema } from "../errors.js";
import type { FieldAttributes } from "./attributes.js";
import { type BodyNode, type Node, nodeOf } from "./node.js";
import { shapeOf } from "./shape.js";
import { type Json, storedValue } from "./stored-value.js";
import type { Schema } from "./types.js";

type JsonObject = { [key: string]: Json };

/** A stored schema: plain data, ready for `JSON.stringify`. */
export interface SchemaJson {
  /** The lowest version that can hold the schema. */
  postcardSchema: 1 | 2;
  root: Json;
  types?: JsonObject;
}

/** Stores a schema, with its bounds and views. One with a transform is `BadSchema`, since functions are not data. */
export function schemaToJson(schema: Schema): SchemaJson {
  const root = nodeOf(schema, "the argument of schemaToJson");
  shapeOf(root); // Refuses a schema that never ends.

  // A type that is used twice is written once, under a name. That also closes every cycle.
  const uses = new Map<Node, number>();
  let postcardSchema: 1 | 2 = 1;
  const inVersion2 = (keys: Record<string, Json | undefined>): JsonObject => {
    const given = Object.entries(keys).filter((entry): entry is [string, Json] => entry[1] !== undefined);
    if (given.length) postcardSchema = 2;
    return Object.fromEntries(given);
  };
  const count = (node: Node): Json => {
    const before = uses.get(node) ?? 0;
    uses.set(node, before + 1);
    if (!before) spell(node, count, inVersion2);
    return 0;
  };
  count(resolve(root));

  const names = new Map<Node, string>();
  const types: JsonObject = {};
  const write = (node: Node): Json => {
    if (uses.get(node) === 1 || isLeaf(node)) return spell(node, write, inVersion2);
    let name = names.get(node);
    if (!name) {
      name = `T${names.size + 1}`;
      names.set(node, name);
      types[name] = spell(node, write, inVersion2);
    }
    return { ref: name };
  };
  return { postcardSchema, root: write(resolve(root)), ...(names.size ? { types } : {}) };
}

function resolve(node: Node): Node {
  return node.kind === "lazy" ? resolve(node.force()) : node;
}

function isLeaf(node: Node): boolean {
  return Object.values(node).every((property) => typeof property !== "object");
}

/**
 * `inVersion2` takes keys that version 1 lacks. It returns those that have a value, and if any has, raises the version.
 */
function spell(
  node: Node,
  write: (part: Node) => Json,
  inVersion2: (keys: Record<string, Json | undefined>) => JsonObject,
): Json {
  const part = (inner: Node): Json => write(resolve(inner));
  const head: JsonObject = Object.fromEntries(
    Object.entries(node).filter(([key]) => ["kind", "length", "max", "order", "view"].includes(key)),
  );

  function attributes({ aliases, key, default: fallback, omitDefault, required }: FieldAttributes = {}): JsonObject {
    return inVersion2({
      default: fallback && storedValue(fallback()),
      aliases: aliases && [...aliases],
      key,
      omitDefault: omitDefault || undefined,
      required: !!required || undefined,
    });
  }

  function body(of: BodyNode): JsonObject {
    switch (of.form) {
      case "unit":
        return {};
      case "newtype":
        return { inner: part(of.inner) };
      case "tuple":
        return {
          items: of.items.map((item, index) => {
            const own = attributes(of.attributes?.[index]);
            return Object.keys(own).length ? { type: part(item), ...own } : part(item);
          }),
        };
      case "named":
        return {
          ...inVersion2({ as: of.as, unknownFields: of.unknownFields }),
          fields: of.fields.map(({ name, type }, index) => ({
            name,
            type: part(type),
            ...attributes(of.attributes?.[index]),
          })),
        };
    }
  }

  switch (node.kind) {
    case "option":
      return { ...head, inner: part(node.inner) };
    case "seq":
    case "array":
      return { ...head, item: part(node.item) };
    case "tuple":
      return { ...head, items: node.items.map(part) };
    case "map":
      return { ...head, key: part(node.key), value: part(node.value) };
    case "struct":
      return { ...head, ...body(node.body) };
    case "enum": {
      const variants = node.variants.map(
        (variant): JsonObject => ({ name: variant.name, ...attributes(variant), ...body(variant.body) }),
      );
      if (node.result) return { kind: "result", ok: variants[0].inner, error: variants[1].inner };
      const { other, tag, content, unknownFields } = node;
      return { ...head, ...inVersion2({ other: variants[other ?? -1]?.name, tag, content, unknownFields }), variants };
    }
    case "rest":
    case "any":
    case "timestamp":
      inVersion2({ kind: node.kind });
      return Object.keys(head).length > 1 ? head : node.kind;
    case "lazy":
      return part(node);
    case "transform":
      throw badSchema("a schema with a transform cannot be stored; store the schema inside it");
    default:
      return Object.keys(head).length > 1 ? head : node.kind;
  }
}

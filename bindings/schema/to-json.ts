// docs/schema-json.md describes the format.

import { badSchema } from "../errors.js";
import { type BodyNode, type Node, nodeOf } from "./node.js";
import { shapeOf } from "./shape.js";
import type { Schema } from "./types.js";

type Json = number | string | Json[] | JsonObject;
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
  const count = (node: Node): Json => {
    const before = uses.get(node) ?? 0;
    uses.set(node, before + 1);
    if (!before) spell(node, count);
    return 0;
  };
  count(resolve(root));

  const names = new Map<Node, string>();
  const types: JsonObject = {};
  const write = (node: Node): Json => {
    if (uses.get(node) === 1 || isLeaf(node)) return spell(node, write);
    let name = names.get(node);
    if (!name) {
      name = `T${names.size + 1}`;
      names.set(node, name);
      types[name] = spell(node, write);
    }
    return { ref: name };
  };
  const postcardSchema = [...uses.keys()].some(({ kind }) => kind === "rest") ? 2 : 1;
  return { postcardSchema, root: write(resolve(root)), ...(names.size ? { types } : {}) };
}

function resolve(node: Node): Node {
  return node.kind === "lazy" ? resolve(node.force()) : node;
}

function isLeaf(node: Node): boolean {
  return Object.values(node).every((property) => typeof property !== "object");
}

function spell(node: Node, write: (part: Node) => Json): Json {
  const part = (inner: Node): Json => write(resolve(inner));
  const head: JsonObject = Object.fromEntries(
    Object.entries(node).filter(([key]) => ["kind", "length", "max", "order", "view"].includes(key)),
  );

  function body(of: BodyNode): JsonObject {
    switch (of.form) {
      case "unit":
        return {};
      case "newtype":
        return { inner: part(of.inner) };
      case "tuple":
        return { items: of.items.map(part) };
      case "named":
        return { fields: of.fields.map(({ name, type }) => ({ name, type: part(type) })) };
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
      const variants = node.variants.map((variant): JsonObject => ({ name: variant.name, ...body(variant.body) }));
      return node.result ? { kind: "result", ok: variants[0].inner, error: variants[1].inner } : { ...head, variants };
    }
    case "lazy":
      return part(node);
    case "transform":
      throw badSchema("a schema with a transform cannot be stored; store the schema inside it");
    default:
      return Object.keys(head).length > 1 ? head : node.kind;
  }
}

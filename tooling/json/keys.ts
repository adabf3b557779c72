// How the keys of a JSON object stand for fields, variants and the keys of maps.

import { readKeys } from "../../bindings/schema/attributes.js";
import type { Shape, ShapeOf } from "../../bindings/schema/shape.js";
import { type JsonNode, treeOf } from "../input/json-tree.js";

/**
 * How a map with such keys is written. JSON's keys are strings: `text` keys are strings already,
 * `quoted` ones go in quotes, and a map with any other key is a list of `pairs`.
 */
export function keyStyle(key: Shape): "text" | "quoted" | "pairs" {
  if (key.kind === "transform" && key.inner.kind === "number") return keyStyle(key.inner);
  if (key.kind === "number" || key.kind === "bool") return "quoted";
  const isText =
    key.kind === "enum"
      ? key.tag === undefined && key.bodies.every((body) => !body)
      : ["string", "char", "transform"].includes(key.kind);
  return isText ? "text" : "pairs";
}

const keysByShape = /* @__PURE__ */ new WeakMap<Shape, Map<unknown, number>>();

/** The member that a key means, by its name, an alias or its own key. */
export function memberIndex(shape: ShapeOf<"record" | "enum">, name: unknown): number | undefined {
  const keys =
    keysByShape.get(shape) ?? readKeys(shape.names, shape.kind === "enum" ? shape.namings : shape.attributes);
  keysByShape.set(shape, keys);
  return keys.get(name as string);
}

/** The number or bool that a quoted key holds, as a node of its own. */
export function unquoted(key: JsonNode): JsonNode {
  return (
    (/^(true|false|-?\d\S*)$/.test(key.value as string) &&
      treeOf((key.value as string).replace(/^(-?)0+(?=\d)/, "$1"))) ||
    key
  );
}

import type { Shape } from "../../bindings/schema/shape.js";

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

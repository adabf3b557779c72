// What error messages expect of a shape.

import { plural, quote } from "../wording.js";
import { rangeOf } from "./numbers.js";
import type { Shape, ShapeOf } from "./shape.js";

const SHOWN_NAMES = 8;

/** The JavaScript values that a shape encodes. */
export function describeValue(shape: Shape): string {
  switch (shape.kind) {
    case "unit":
      return "null";
    case "bool":
      return "a boolean";
    case "char":
      return "a string of one code point";
    case "number":
      return describeNumber(shape);
    case "string":
      return "a string";
    case "bytes":
      return "a Uint8Array";
    case "option":
      return "null or { some: value }";
    case "list": {
      const noun = shape.view && shape.item.kind === "number" ? `${shape.item.type.stem}Array` : "array";
      return `${/^[aI]/.test(noun) ? "an" : "a"} ${noun}${shape.length === undefined ? "" : ` of ${shape.length}`}`;
    }
    case "tuple":
      return `an array of ${shape.items.length}`;
    case "record":
      return "an object";
    case "map":
      return shape.view ? "a plain object" : "a Map";
    case "enum":
      return `${shape.view ? "one" : "an object whose tag is one"} of ${describeNames(shape.names)}`;
    case "transform":
    case "recur":
      return "a value";
  }
}

export function describeNames(names: readonly string[]): string {
  const more = names.length > SHOWN_NAMES ? ` and ${names.length - SHOWN_NAMES} more` : "";
  return names.slice(0, SHOWN_NAMES).map(quote).join(", ") + more || "no variants";
}

export function describeExcess(shape: ShapeOf<"string" | "bytes" | "list" | "map">, found: number): string {
  const unit = shape.kind === "string" || shape.kind === "bytes" ? "byte" : "item";
  return `expected at most ${plural(shape.max, unit)}, found ${found}`;
}

function describeNumber({ type, safe }: ShapeOf<"number">): string {
  if (type.float) return `${type.name} (a number)`;
  if (safe) return `${type.name} (a safe integer${type.signed ? "" : " from 0 up"})`;
  return `${type.name} (${type.size > 4 ? "a bigint or safe" : "an"} integer from ${rangeOf(type).join(" to ")})`;
}

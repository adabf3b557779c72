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
    case "number": {
      const { type, safe } = shape;
      if (type.float) return "a number";
      return `${type.name} (a ${type.wide && !safe ? "bigint or " : ""}safe integer from ${rangeOf(type).join(" to ")})`;
    }
    case "string":
      return "a string";
    case "bytes":
      return "a Uint8Array";
    case "any":
      return shape.isTime ? "a Date" : "a value";
    case "option":
      return "null or { some: value }";
    case "list":
      return shape.length === undefined ? "an array" : `an array of ${shape.length}`;
    case "tuple":
      return `an array of ${shape.items.length}`;
    case "enum": {
      const names =
        shape.names.slice(0, SHOWN_NAMES).map(quote).join(" | ") + (shape.names[SHOWN_NAMES] ? " | ..." : "");
      return shape.view ? names : `{ tag: ${names} }`;
    }
    default:
      return "an object";
  }
}

export function describeExcess(shape: ShapeOf<"string" | "bytes" | "list" | "map">, found: number): string {
  const unit = shape.kind === "string" || shape.kind === "bytes" ? "byte" : "item";
  return `expected at most ${plural(shape.max, unit)}, found ${found}`;
}

// From a decoded tape to one that is to be encoded. No value is built on the way, so a NaN's bits and
// a map's repeated keys get through.

import type { Shape } from "../bindings/schema/shape.js";
import type { TapeReader } from "../bindings/tape/reader.js";
import type { TapeWriter } from "../bindings/tape/writer.js";

/** The shape has no views. Returns the address after the copy. */
export function copyTape(root: Shape, from: TapeReader, to: TapeWriter, start: number): number {
  let at = start;

  function slot(size: number): void {
    at = to.raw(at, from.memory.subarray(from.take(size), from.at));
  }

  function index(): number {
    const value = from.index();
    at = to.index(at, value);
    return value;
  }

  function copy(shape: Shape | undefined): void {
    switch (shape?.kind) {
      case undefined:
      case "unit":
        break;
      case "bool":
      case "char":
      case "number":
        slot(shape.kind === "number" ? shape.type.size : shape.kind === "char" ? 4 : 1);
        break;
      case "string":
        at = to.string(at, from.stringAt(from.take(8)), shape);
        break;
      case "bytes": {
        const bytes = from.bytesAt(from.take(8));
        at = to.raw(to.index(at, bytes.length), bytes);
        break;
      }
      case "option":
        slot(1);
        if (from.memory[from.at - 1]) copy(shape.inner);
        break;
      case "list":
        for (let left = shape.length ?? index(); left; left--) copy(shape.item);
        break;
      case "tuple":
      case "record":
        shape.items.forEach(copy);
        break;
      case "map":
        for (let left = index(); left; left--) [shape.key, shape.value].forEach(copy);
        break;
      case "enum":
        copy(shape.bodies[index()]);
        break;
      case "transform":
        copy(shape.inner);
        break;
      case "recur":
        copy(shape.target);
        break;
      default:
        shape satisfies never;
    }
  }

  copy(root);
  return at;
}

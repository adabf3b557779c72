// From a decoded tape to one that is to be encoded. No value is built on the way, so a NaN's bits and
// a map's repeated keys get through.

import { Tag } from "../assembly/engine/self-describing/abi.js";
import { type Shape, type ShapeOf, shapeOf } from "../bindings/schema/shape.js";
import { enter, putTag } from "../bindings/self-describing/any-flattener.js";
import { passLayout } from "../bindings/self-describing/any-materializer.js";
import type { TapeReader } from "../bindings/tape/reader.js";
import type { TapeWriter } from "../bindings/tape/writer.js";

const TEXT = /* @__PURE__ */ shapeOf({ kind: "string" }) as ShapeOf<"string">;

/** The slots without a schema that are the same in both directions. */
const SLOT_SIZES: Partial<Record<Tag, number>> = {
  [Tag.Int]: 4,
  [Tag.Number]: 8,
  [Tag.Float32]: 4,
  [Tag.Float64]: 8,
  [Tag.Unsigned]: 8,
  [Tag.Negative]: 8,
  [Tag.Date]: 8,
  [Tag.Timestamp]: 12,
};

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

  function bytes(): void {
    const all = from.bytesAt(from.take(8));
    at = to.raw(to.index(at, all.length), all);
  }

  function any(): void {
    const tag: Tag = from.memory[from.at++];
    if (tag >= Tag.Array) {
      const [count, end] = [from.index(), from.index()];
      at = enter(to, at, tag === Tag.Array ? tag : Tag.Map, count);
      for (let left = tag === Tag.Array ? count : 2 * count; left; left--) any();
      to.levelsLeft++;
      if (tag === Tag.Record) passLayout(from, end);
      return;
    }
    at = putTag(to, at, tag);
    slot(tag === Tag.Ext ? 1 : (SLOT_SIZES[tag] ?? 0));
    if (tag === Tag.Ext) from.take(4);
    if (tag === Tag.String) at = to.string(at, from.stringAt(from.take(8)), TEXT);
    else if (tag === Tag.Bytes || tag === Tag.Ext) bytes();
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
      case "bytes":
        bytes();
        break;
      case "any":
        any();
        break;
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

// From a decoded tape to one that is to be encoded. No value is built on the way, so a NaN's bits and
// a map's repeated keys get through.

import { Tag } from "../assembly/engine/self-describing/abi.js";
import { enterTag, takeBignum } from "../bindings/cbor/tags.js";
import { flattenerOf } from "../bindings/compile/index.js";
import { type Shape, type ShapeOf, shapeOf } from "../bindings/schema/shape.js";
import { enter, putTag } from "../bindings/self-describing/any-flattener.js";
import { passLayout, TAGGED_SLOT, tagAt } from "../bindings/self-describing/any-materializer.js";
import { formatOf } from "../bindings/self-describing/plans.js";
import { Ext, simpleOf, Tag as Tagged } from "../bindings/self-describing/values.js";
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

/** The shape is the target's, and has no views. Returns the address after the copy. */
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

  /** Builds a value that only some formats hold, so that the target's own code can write it or refuse it. */
  function formatSpecific(tag: Tag): unknown {
    const { view } = from;
    if (tag === Tag.Huge) return ~view.getBigUint64(from.take(8), true);
    if (tag === Tag.Ext) return new Ext(view.getInt16(from.take(6), true), from.bytesAt(from.take(8)));
    if (tag === Tag.Simple) return simpleOf(from.memory[from.at++]);
    const number = tagAt(view, from.take(TAGGED_SLOT));
    return takeBignum(from, number) ?? new Tagged(number, null);
  }

  function any(shape: Shape): void {
    const tag: Tag = from.memory[from.at++];
    if (tag === Tag.Huge || tag === Tag.Ext || tag === Tag.Simple || tag === Tag.Tagged) {
      const value = formatSpecific(tag);
      if (value instanceof Tagged && formatOf(shape).hasTags) tagged(shape, value.tag);
      else at = flattenerOf(shape)(to, at, value);
    } else if (tag >= Tag.Array) {
      const [count, end] = [from.index(), from.index()];
      at = enter(to, at, tag === Tag.Array ? tag : Tag.Map, count);
      for (let left = tag === Tag.Array ? count : 2 * count; left; left--) any(shape);
      to.levelsLeft++;
      if (tag === Tag.Record) passLayout(from, end);
    } else {
      at = putTag(to, at, tag);
      slot(SLOT_SIZES[tag] ?? 0);
      if (tag === Tag.String) at = to.string(at, from.stringAt(from.take(8)), TEXT);
      else if (tag === Tag.Bytes) bytes();
    }
  }

  function tagged(shape: Shape, number: number | bigint): void {
    at = enterTag(to, at, number);
    any(shape);
    to.levelsLeft++;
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
        any(shape);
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

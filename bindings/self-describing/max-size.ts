import { FormatFlag, Rule } from "../../assembly/engine/self-describing/abi.js";
import { Kind } from "../../assembly/wire/kind.js";
import type { Exports } from "../engine/engine.js";
import { sizeBy, times } from "../engine/max-size.js";
import type { Program } from "../engine/program.js";
import { type Shape, UNBOUNDED } from "../schema/shape.js";
import type { Format } from "./format.js";
import { isLayout, type Layout, type Layouts } from "./layout.js";
import type { Key } from "./names.js";

type WithHeadSize = Exports & { headSize(program: number, kind: Kind, argument: number): number };

/** The size of the largest value as it is written. Other writers may choose longer forms. */
export function maxPayload(root: Shape, format: Format, program: Program, layouts: Layouts, flags: number): number {
  const headSize = (kind: Kind, argument: number): number =>
    format.engines.borrow((engine) => (engine.wasm as WithHeadSize).headSize(engine.load(program), kind, argument));
  const counted = (kind: Kind, count: number, size: number): number =>
    count === UNBOUNDED ? Infinity : headSize(kind, count) + times(count, size);
  const keySize = (key: Key): number =>
    typeof key === "number"
      ? headSize(Kind.Unsigned, key)
      : counted(Kind.String, new TextEncoder().encode(key).length, 1);
  const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);

  return sizeBy(root, (shape, sizeOf) => {
    function structSize({ entries, rules }: Layout): number {
      const kept = entries.filter(({ omitted }) => omitted?.length !== 0 || !(rules & Rule.WritesMap));
      const sizes = kept.map(({ name, key = name, value }) => {
        const size = value === undefined ? 1 : typeof value === "object" ? sizeOf(value) : keySize(value);
        return size + (rules & Rule.WritesMap ? keySize(key) : 0);
      });
      return counted(Kind.Array, kept.length, 0) + sum(sizes);
    }

    switch (shape.kind) {
      case "unit":
        return layouts.tagsBeside(shape).length ? structSize(layouts.ofStruct(shape)) : 1;
      case "bool":
        return 1;
      case "char":
        return counted(Kind.String, 4, 1);
      case "number": {
        const { size } = shape.type;
        return shape.order
          ? counted(Kind.Array, size, 2)
          : size > 8
            ? counted(Kind.Bytes, size, 1) + format.wideTagSize
            : 1 + size;
      }
      case "string":
        return counted(Kind.String, shape.max, 1);
      case "bytes":
        return shape.isSeq && flags & FormatFlag.ByteSeqs
          ? counted(Kind.Array, shape.max, 2)
          : counted(Kind.Bytes, shape.max, 1);
      case "any":
        return shape.isTime ? format.timeSize : Infinity;
      case "option":
      case "transform":
        return sizeOf(shape.inner);
      case "list":
        return counted(Kind.Array, shape.length ?? shape.max, sizeOf(shape.item));
      case "tuple":
      case "record":
        return structSize(layouts.ofStruct(shape));
      case "map":
        return counted(Kind.Map, shape.max, sizeOf(shape.key) + sizeOf(shape.value));
      case "enum":
        return shape.bodies.reduce((most, body, index) => {
          const variant = shape.tag === undefined ? undefined : layouts.ofVariant(shape, index);
          if (variant) return Math.max(most, isLayout(variant) ? structSize(variant) : sizeOf(variant));
          return Math.max(most, keySize(layouts.keyOf(shape, index)) + (body ? counted(Kind.Map, 1, sizeOf(body)) : 0));
        }, 0);
      case "recur":
        return Infinity;
    }
  });
}

import { Format } from "../../assembly/engine/msgpack/abi.js";
import { Kind } from "../../assembly/msgpack/kind.js";
import type { Exports } from "../engine/engine.js";
import type { Engines } from "../engine/engines.js";
import { sizeBy, times } from "../engine/max-size.js";
import { type Shape, UNBOUNDED } from "../schema/shape.js";

type WithHeadSize = Exports & { headSize(kind: Kind, length: number, rawStrings: number): number };

/** The size of the largest value as it is written. Other writers may choose longer forms. */
export function maxPayload(root: Shape, engines: Engines, format: number): number {
  const raw = Number(!!(format & Format.RawStrings));
  const counted = (kind: Kind, count: number, size: number): number =>
    count === UNBOUNDED
      ? Infinity
      : engines.borrow(({ wasm }) => (wasm as WithHeadSize).headSize(kind, count, raw)) + times(count, size);
  const nameSize = (name: string): number => counted(Kind.String, new TextEncoder().encode(name).length, 1);
  const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);

  return sizeBy(root, (shape, sizeOf) => {
    switch (shape.kind) {
      case "unit":
      case "bool":
        return 1;
      case "char":
        return counted(Kind.String, 4, 1);
      case "number": {
        const { size } = shape.type;
        return shape.order ? counted(Kind.Array, size, 2) : size > 8 ? counted(Kind.Bytes, size, 1) : 1 + size;
      }
      case "string":
      case "bytes":
        return counted(shape.kind === "string" ? Kind.String : Kind.Bytes, shape.max, 1);
      case "option":
      case "transform":
        return sizeOf(shape.inner);
      case "list":
        return counted(Kind.Array, shape.length ?? shape.max, sizeOf(shape.item));
      case "tuple":
      case "record": {
        const keys = shape.kind === "record" && format & Format.StructsAsMaps ? shape.names.map(nameSize) : [];
        return counted(Kind.Array, shape.items.length, 0) + sum(keys) + sum(shape.items.map(sizeOf));
      }
      case "map":
        return counted(Kind.Map, shape.max, sizeOf(shape.key) + sizeOf(shape.value));
      case "enum":
        return shape.bodies.reduce(
          (most, body, index) =>
            Math.max(most, nameSize(shape.names[index]) + (body ? counted(Kind.Map, 1, sizeOf(body)) : 0)),
          0,
        );
      case "recur":
        return Infinity;
    }
  });
}

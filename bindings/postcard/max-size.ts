import type { Exports } from "../engine/engine.js";
import type { Engines } from "../engine/engines.js";
import { sizeBy, times } from "../engine/max-size.js";
import { type Shape, UNBOUNDED } from "../schema/shape.js";

/** The bytes that a varint of so many bits takes. */
export function varintSize(engines: Engines, bits: number): number {
  return engines.borrow(({ wasm }) => (wasm as Exports & { varintSize(bits: number): number }).varintSize(bits));
}

export function maxPayload(root: Shape, engines: Engines): number {
  const prefix = (count: number): number => varintSize(engines, 32 - Math.clz32(count | 1));
  const counted = (max: number, size: number): number =>
    max === UNBOUNDED ? Infinity : prefix(max) + times(max, size);

  return sizeBy(root, (shape, sizeOf) => {
    switch (shape.kind) {
      case "unit":
        return 0;
      case "bool":
        return 1;
      case "char":
        return 5;
      case "number": {
        const { size, float } = shape.type;
        return float || size === 1 || shape.order ? size : varintSize(engines, 8 * size);
      }
      case "string":
      case "bytes":
        return shape.hasRest && shape.max !== UNBOUNDED ? shape.max : counted(shape.max, 1);
      case "option":
        return 1 + sizeOf(shape.inner);
      case "list":
        return shape.length === undefined
          ? counted(shape.max, sizeOf(shape.item))
          : times(shape.length, sizeOf(shape.item));
      case "tuple":
      case "record":
        return shape.items.reduce((sum, item) => sum + sizeOf(item), 0);
      case "map":
        return counted(shape.max, sizeOf(shape.key) + sizeOf(shape.value));
      case "enum":
        return shape.bodies.reduce((most, body, index) => Math.max(most, prefix(index) + (body ? sizeOf(body) : 0)), 0);
      case "transform":
        return sizeOf(shape.inner);
      case "any":
      case "recur":
        return Infinity;
    }
  });
}

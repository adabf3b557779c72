import { type Shape, UNBOUNDED } from "../schema/shape.js";
import type { Plan } from "./plan.js";

/** The size of the largest message, framing included. `undefined` if there is none that a number can hold. */
export function maxSize(plan: Plan): number | undefined {
  return plan.engines.borrow((engine) => {
    const payload = maxPayload(plan.shape, engine.wasm.varintSize);
    const size = payload < 2 ** 53 ? engine.wasm.maxMessageSize(engine.load(plan.program), payload) : payload;
    return Number.isSafeInteger(size) ? size : undefined;
  });
}

function maxPayload(root: Shape, varintSize: (bits: number) => number): number {
  const sizes = new Map<Shape, number>();
  const prefix = (count: number): number => varintSize(32 - Math.clz32(count | 1));
  const times = (count: number, size: number): number => count && count * size;
  const counted = (max: number, size: number): number =>
    max === UNBOUNDED ? Infinity : prefix(max) + times(max, size);

  function sizeOf(shape: Shape): number {
    const size = sizes.get(shape) ?? measure(shape);
    sizes.set(shape, size);
    return size;
  }

  function measure(shape: Shape): number {
    switch (shape.kind) {
      case "unit":
        return 0;
      case "bool":
        return 1;
      case "char":
        return 5;
      case "number": {
        const { size, float } = shape.type;
        return float || size === 1 || shape.order ? size : varintSize(8 * size);
      }
      case "string":
      case "bytes":
        return counted(shape.max, 1);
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
      case "recur":
        return Infinity;
    }
  }

  return sizeOf(root);
}

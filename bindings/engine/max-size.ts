import type { Shape } from "../schema/shape.js";
import type { Plan } from "./plan.js";

/** The size of the largest message, framing included. `undefined` if there is none that a number can hold. */
export function maxSize({ wire, shape, engines, program }: Plan): number | undefined {
  const payload = wire.maxPayload(shape, engines, program);
  if (payload >= 2 ** 53) return undefined;
  const size = engines.borrow((engine) => engine.wasm.maxMessageSize(engine.load(program), payload));
  return Number.isSafeInteger(size) ? size : undefined;
}

/** Measures each shape once, however often it is used. `measure` gets the sizes of a shape's parts from `sizeOf`. */
export function sizeBy(root: Shape, measure: (shape: Shape, sizeOf: (part: Shape) => number) => number): number {
  const sizes = new Map<Shape, number>();
  function sizeOf(shape: Shape): number {
    const size = sizes.get(shape) ?? measure(shape, sizeOf);
    sizes.set(shape, size);
    return size;
  }
  return sizeOf(root);
}

/** None of an unbounded item is still nothing. */
export function times(count: number, size: number): number {
  return count && count * size;
}

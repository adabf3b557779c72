// Small values of a type that reach one part of it. The same attempt always gives the same value.

import { rangeOf } from "../../bindings/schema/numbers.js";
import { coreOf, partsOf, type Shape, type ShapeOf, shapesIn } from "../../bindings/schema/shape.js";
import { variantsOf } from "./declared.js";

export interface Aim {
  /** The index of each part on the way. Every item of a collection goes on along it. */
  route: number[];
  /** The length of the string or collection at its end. */
  length?: number | undefined;
  /** The number at its end. */
  value?: bigint | undefined;
}

const INTEGERS = [0n, 1n, 2n, 200n, 300n, -1n, 70_000n, -70_000n, 1n << 40n, 1n << 70n];

/** The attempts up to this one use only letters in text. */
const PLAIN_ATTEMPTS = 75;
/** Past this depth, the value is made as shallow as it can be. */
const MAX_DEPTH = 4;
/** A value with more parts is no use as an example. */
const MAX_PARTS = 200_000;

const heights = /* @__PURE__ */ new WeakMap<Shape, number>();

/** How deep a shape's shallowest value is. `Infinity` if it has no value at all. */
export function heightOf(root: Shape): number {
  const known = (shape: Shape): number => heights.get(shape) ?? Infinity;
  const shapes = heights.has(root) ? [] : [...shapesIn(root)].filter((shape) => !heights.has(shape)).reverse();
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (const shape of shapes) {
      const mayBeEmpty = shape.kind === "option" || shape.kind === "map" || (shape.kind === "list" && !shape.length);
      const parts = mayBeEmpty ? [] : shape.kind === "recur" ? [shape.target] : partsOf(shape);
      const height =
        shape.kind === "enum"
          ? shape.bodies.reduce((least, body) => Math.min(least, body ? known(body) : 0), Infinity)
          : parts.reduce((most, part) => Math.max(most, known(part)), 0);
      isSettled &&= heights.get(shape) === height + 1;
      heights.set(shape, height + 1);
    }
  }
  return known(root);
}

/** The first attempt counts 1, 2, 3 through the value, and later ones try edges. `undefined` if it would be too large. */
export function sampleOf(root: Shape, aim: Aim, attempt: number): [value: unknown] | undefined {
  let state = Math.imul(attempt, 0x9e3779b1) | 1;
  let serial = 0;
  let parts = 0;

  function below(count: number): number {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x6d2b79f5;
    return (state >>> 8) % count;
  }

  function integer(shape: ShapeOf<"number">, isAim: boolean): number | bigint {
    const { type } = shape;
    const named = [...(variantsOf(shape)?.keys() ?? [])];
    const given = (isAim ? aim.value : undefined) ?? named[attempt ? below(named.length || 1) : 0];
    if (given !== undefined) return type.wide ? given : Number(given);
    const [least, most] = rangeOf(type);
    const edges = [...INTEGERS, least, most].filter((edge) => edge >= least && edge <= most);
    const value = attempt && (isAim || below(2)) ? edges[below(edges.length)] : BigInt(++serial) % (most + 1n);
    return type.wide ? value : Number(value);
  }

  /** `step` is how far along the route this part is, if it is on it. */
  function make(given: Shape, step: number | undefined, depth: number): unknown {
    if (++parts > MAX_PARTS || heightOf(given) === Infinity) throw new RangeError();
    const shape = coreOf(given);
    const [isAim, next] = [step === aim.route.length, aim.route[step ?? -1] as number | undefined];
    const part = (inner: Shape, isOnRoute: boolean): unknown =>
      isOnRoute ? make(inner, (step as number) + 1, depth) : make(inner, undefined, depth + 1);
    const wants = (inner: Shape[]): boolean =>
      next !== undefined || (depth < MAX_DEPTH && inner.every((each) => heightOf(each) < Infinity));
    const count = (max: number): number => {
      const length = (isAim ? aim.length : undefined) ?? Math.max(attempt ? below(4) : 1, next === undefined ? 0 : 1);
      if (Math.min(length, max) > MAX_PARTS) throw new RangeError();
      return Math.min(length, max);
    };
    // A small byte can pass for a length or a tag.
    const letter = (): string => String.fromCharCode(attempt > PLAIN_ATTEMPTS ? below(2) : 97 + (serial++ % 26));

    switch (shape.kind) {
      case "bool":
        return attempt ? !below(2) : ++serial % 2 === 1;
      case "char":
        return attempt && below(2) ? "😀" : letter();
      case "number":
        return shape.type.float ? ++serial + 0.5 : integer(shape, isAim);
      case "string":
        return Array.from({ length: count(shape.max) }, letter).join("");
      case "bytes":
        return Uint8Array.from({ length: count(shape.max) }, () => (attempt ? [0, 1, 200][below(3)] : ++serial));
      case "option": {
        if (!wants([shape.inner]) || (next === undefined && attempt && below(2))) return null;
        const some = part(shape.inner, next !== undefined);
        return shape.boxed ? { some } : some;
      }
      case "list": {
        const length = shape.length ?? (wants([shape.item]) ? count(shape.max) : 0);
        if (length > MAX_PARTS) throw new RangeError();
        return Array.from({ length }, () => part(shape.item, next !== undefined));
      }
      case "map": {
        // A map is as long as asked only if its keys differ.
        const key = (index: number): unknown =>
          isAim && shape.key.kind === "string" ? index.toString(36) : part(shape.key, next === 0);
        const entry = (_: unknown, index: number): [unknown, unknown] => [key(index), part(shape.value, next === 1)];
        return new Map(Array.from({ length: wants([shape.key, shape.value]) ? count(shape.max) : 0 }, entry));
      }
      case "tuple":
        return shape.items.map((item, index) => part(item, index === next));
      case "record":
        return Object.fromEntries(shape.names.map((name, index) => [name, part(shape.items[index], index === next)]));
      case "enum": {
        const all = shape.bodies.map((body) => (body ? heightOf(body) : 0));
        const possible = [...all.keys()].filter((index) => all[index] < Infinity);
        const shallowest = possible.reduce((best, index) => (all[index] < all[best] ? index : best));
        const index = next ?? (attempt && depth < MAX_DEPTH ? possible[below(possible.length)] : shallowest);
        const [tag, body] = [shape.names[index], shape.bodies[index]];
        return body ? { tag, value: part(body, next !== undefined) } : { tag };
      }
      case "unit":
      case "any":
      case "transform":
      case "recur":
        return null;
    }
  }

  try {
    return [make(root, 0, 0)];
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

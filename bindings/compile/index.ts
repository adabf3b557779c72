// The materializer and the flattener of a shape: compiled where that is possible and pays, closures otherwise.

import type { Shape } from "../schema/shape.js";
import { closureFlattener } from "../tape/flattener.js";
import { closureMaterializer } from "../tape/materializer.js";
import type { Materializer } from "../tape/reader.js";
import type { Flattener } from "../tape/writer.js";
import { compileFlattener } from "./flattener.js";
import { compileMaterializer } from "./materializer.js";

const materializers = /* @__PURE__ */ new WeakMap<Shape, Materializer>();
const flatteners = /* @__PURE__ */ new WeakMap<Shape, Flattener>();

export function materializerOf(shape: Shape): Materializer {
  const made = materializers.get(shape) ?? materializerWith(shape, materializerOf);
  materializers.set(shape, made);
  return made;
}

/** `part` gives the materializer of each separate shape inside this one. */
export function materializerWith(shape: Shape, part: (shape: Shape) => Materializer): Materializer {
  return compileMaterializer(shape, part) ?? closureMaterializer(shape, part);
}

/** For a shape of the kind `any`, whose tape only its format can read and write. */
export function supply(shape: Shape, materializer: Materializer, flattener: Flattener): void {
  materializers.set(shape, materializer);
  flatteners.set(shape, flattener);
}

export function flattenerOf(shape: Shape): Flattener {
  const made = flatteners.get(shape) ?? compileFlattener(shape, flattenerOf) ?? closureFlattener(shape, flattenerOf);
  flatteners.set(shape, made);
  return made;
}

// The materializer and the flattener of a shape: compiled where that is possible and pays, closures otherwise.

import type { Shape } from "../schema/shape.js";
import { closureFlattener, type Flattener } from "../tape/flattener.js";
import { closureMaterializer, type Materializer } from "../tape/materializer.js";
import { compileFlattener } from "./flattener.js";
import { compileMaterializer } from "./materializer.js";

const materializers = /* @__PURE__ */ new WeakMap<Shape, Materializer>();
const flatteners = /* @__PURE__ */ new WeakMap<Shape, Flattener>();

export function materializerOf(shape: Shape): Materializer {
  const made =
    materializers.get(shape) ??
    compileMaterializer(shape, materializerOf) ??
    closureMaterializer(shape, materializerOf);
  materializers.set(shape, made);
  return made;
}

export function flattenerOf(shape: Shape): Flattener {
  const made = flatteners.get(shape) ?? compileFlattener(shape, flattenerOf) ?? closureFlattener(shape, flattenerOf);
  flatteners.set(shape, made);
  return made;
}

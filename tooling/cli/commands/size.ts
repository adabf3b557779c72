import { maxSize } from "../../../bindings/engine/max-size.js";
import { formatPath, type Path } from "../../../bindings/errors.js";
import { partsOf, type Shape, UNBOUNDED } from "../../../bindings/schema/shape.js";
import { type CodecFlags, planFor } from "../flags.js";
import { print, remark } from "../terminal.js";

export async function size(flags: CodecFlags): Promise<void> {
  const plan = await planFor(flags);
  const largest = maxSize(plan);
  await print(`${largest ?? "unbounded"}\n`);
  const path = largest === undefined && unboundedIn(plan.shape, new Set());
  if (path)
    remark(`${formatPath(path) || "the type"} has no bound; a heapless container has one, and a recursive type cannot`);
}

/** The way to the first part that can grow without limit. */
function unboundedIn(shape: Shape, seen: Set<Shape>): Path | undefined {
  if (seen.has(shape) || shape.empty) return undefined;
  seen.add(shape);
  const isFixed = shape.kind === "list" && shape.length !== undefined;
  if (shape.kind === "recur" || ("max" in shape && shape.max === UNBOUNDED && !isFixed)) return [];
  const names =
    shape.kind === "enum"
      ? shape.names.filter((_, index) => shape.bodies[index])
      : shape.kind === "record"
        ? shape.names
        : [];
  for (const [index, part] of partsOf(shape).entries()) {
    const rest = unboundedIn(part, seen);
    if (rest) return shape.kind === "tuple" || names.length ? [names[index] ?? index, ...rest] : rest;
  }
  return undefined;
}

// From the tape to JavaScript values, by closures. These define the results: compiled code gives
// the same ones faster, and comes here for the kinds that it leaves alone.

import type { Shape, ShapeOf } from "../schema/shape.js";
import { columnsMaterializer } from "./columns.js";
import { mapMaterializer } from "./map.js";
import { isInherited } from "./properties.js";
import type { Materializer } from "./reader.js";
import { readScalar, scalarOf } from "./scalars.js";
import { transformMaterializer } from "./transform.js";
import { typedMaterializer } from "./typed.js";

/** V8 turns an object into a slow dictionary if more than this are added to it by key. */
const MAX_ADDED_FIELDS = 16;

/** `part` gives the materializer of a shape inside this one. */
export function closureMaterializer(shape: Shape, part: (shape: Shape) => Materializer): Materializer {
  switch (shape.kind) {
    case "unit":
      return () => null;
    case "bool":
    case "string":
    case "number": {
      const scalar = scalarOf(shape);
      return scalar ? (tape) => readScalar(tape, scalar) : wideInteger(shape as ShapeOf<"number">);
    }
    case "char":
      return (tape) => String.fromCodePoint(tape.index());
    case "bytes":
      return (tape) => tape.bytesAt(tape.take(8));
    case "option": {
      const inner = part(shape.inner);
      if (shape.boxed) return (tape) => (tape.memory[tape.at++] ? { some: inner(tape) } : null);
      return (tape) => (tape.memory[tape.at++] ? inner(tape) : null);
    }
    case "list":
      if (shape.view === "columns") return columnsMaterializer(shape, part);
      return shape.view === "typed" ? typedMaterializer(shape) : list(shape, part(shape.item));
    case "tuple": {
      const items = shape.items.map(part);
      return (tape) => items.map((item) => item(tape));
    }
    case "record":
      return record(shape, shape.items.map(part));
    case "enum": {
      const { names } = shape;
      if (shape.view) return (tape) => names[tape.index()];
      const bodies = shape.bodies.map((body) => body && part(body));
      return (tape) => {
        const index = tape.index();
        const body = bodies[index];
        return body ? { tag: names[index], value: body(tape) } : { tag: names[index] };
      };
    }
    case "map":
      return mapMaterializer(shape, part(shape.key), part(shape.value));
    case "any":
      // Its format has supplied one.
      return part(shape);
    case "transform":
      return transformMaterializer(shape, part(shape.inner));
    case "recur": {
      let target: Materializer | undefined;
      return (tape) => {
        target ??= part(shape.target);
        return target(tape);
      };
    }
  }
}

function wideInteger({ type: { size, signed }, safe }: ShapeOf<"number">): Materializer {
  return (tape) => {
    const { view } = tape;
    const at = tape.take(size);
    if (safe) return view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
    const last = at + size - 8;
    const high = signed ? view.getBigInt64(last, true) : view.getBigUint64(last, true);
    return size > 8 ? (high << 64n) + view.getBigUint64(at, true) : high;
  };
}

function list({ length, item }: ShapeOf<"list">, read: Materializer): Materializer {
  const scalar = scalarOf(item);
  return (tape) => {
    const count = length ?? tape.index();
    const items = new Array(count);
    if (scalar) for (let index = 0; index < count; index++) items[index] = readScalar(tape, scalar);
    else for (let index = 0; index < count; index++) items[index] = read(tape);
    return items;
  };
}

function record({ names, items }: ShapeOf<"record">, fields: Materializer[]): Materializer {
  const scalars = items.map(scalarOf);
  // A copy of an object with every name is slow to make, but any name can then be assigned to it.
  const isAwkward = names.length > MAX_ADDED_FIELDS || names.some(isInherited);
  const blank = isAwkward ? Object.fromEntries(names.map((name) => [name, null])) : undefined;
  // The objects of a constructor get room for their fields from the start, where `{}` has room for four.
  function Plain(): void {}
  Plain.prototype = Object.prototype;
  return (tape) => {
    const object: Record<string, unknown> = blank
      ? { ...blank }
      : (new (Plain as unknown as ObjectConstructor)() as Record<string, unknown>);
    for (let index = 0; index < fields.length; index++) {
      const scalar = scalars[index];
      object[names[index]] = scalar ? readScalar(tape, scalar) : fields[index](tape);
    }
    return object;
  };
}

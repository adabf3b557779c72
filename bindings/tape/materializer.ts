// From the tape to JavaScript values, by closures. These define the results: compiled code gives
// the same ones faster, and comes here for the kinds that it leaves alone.

import type { Shape, ShapeOf } from "../schema/shape.js";
import { columnsMaterializer } from "./columns.js";
import { mapMaterializer } from "./map.js";
import { isInherited } from "./properties.js";
import type { Materializer } from "./reader.js";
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
      return (tape) => tape.memory[tape.at++] === 1;
    case "char":
      return (tape) => String.fromCodePoint(tape.index());
    case "number":
      return number(shape);
    case "string":
      return (tape) => tape.stringAt(tape.take(8));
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
      return record(shape.names, shape.items.map(part));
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

function number({ type: { size, signed, float }, safe }: ShapeOf<"number">): Materializer {
  if (float)
    return size === 4
      ? (tape) => tape.view.getFloat32(tape.take(4), true)
      : (tape) => tape.view.getFloat64(tape.take(8), true);
  if (size <= 4) {
    // The bytes past a narrow slot are shifted out.
    const spare = 32 - 8 * size;
    return (tape) => {
      const top = tape.view.getInt32(tape.take(size), true) << spare;
      return signed ? top >> spare : top >>> spare;
    };
  }
  return (tape) => {
    const { view } = tape;
    const at = tape.take(size);
    if (safe) return view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
    const last = at + size - 8;
    const high = signed ? view.getBigInt64(last, true) : view.getBigUint64(last, true);
    return size > 8 ? (high << 64n) + view.getBigUint64(at, true) : high;
  };
}

function list({ length }: ShapeOf<"list">, item: Materializer): Materializer {
  return (tape) => {
    const count = length ?? tape.index();
    const items = new Array(count);
    for (let index = 0; index < count; index++) items[index] = item(tape);
    return items;
  };
}

function record(names: string[], fields: Materializer[]): Materializer {
  // A copy of an object with every name is slow to make, but any name can then be assigned to it.
  const isAwkward = names.length > MAX_ADDED_FIELDS || names.some(isInherited);
  const blank = isAwkward && Object.fromEntries(names.map((name) => [name, null]));
  return (tape) => {
    const object: Record<string, unknown> = blank ? { ...blank } : {};
    for (let index = 0; index < fields.length; index++) object[names[index]] = fields[index](tape);
    return object;
  };
}

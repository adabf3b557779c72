// From the tape to JavaScript values, by closures. These define the results: compiled code gives
// the same ones faster, and comes here for the kinds that it leaves alone.

import type { Shape, ShapeOf } from "../schema/shape.js";
import type { TapeReader } from "./reader.js";

/** Builds the value at `tape.at`, and leaves `tape.at` after it. */
export type Materializer = (tape: TapeReader) => unknown;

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
      return shape.extra?.materializer(shape, part) ?? list(shape, part(shape.item));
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
    case "transform":
      return shape.extra.materializer(shape, part);
    case "recur": {
      let target: Materializer | undefined;
      return (tape) => {
        target ??= part(shape.target);
        return target(tape);
      };
    }
  }
}

/** Assigning to such a name would call `__proto__`'s setter, or fail where `Object.prototype` is frozen. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

function number({ type, safe }: ShapeOf<"number">): Materializer {
  const { size } = type;
  if (safe) {
    return (tape) => {
      const at = tape.take(size);
      return tape.view.getInt32(at + 4, true) * 2 ** 32 + tape.view.getUint32(at, true);
    };
  }
  const get = DataView.prototype[`get${type.stem.replace("128", "64")}` as "getBigInt64"];
  if (size <= 8) return (tape) => get.call(tape.view, tape.take(size), true);
  return (tape) => tape.view.getBigUint64(tape.take(8), true) + (get.call(tape.view, tape.take(8), true) << 64n);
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
  // With every name already its own, a copy takes plain assignment, and all copies share one layout.
  const blank: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return (tape) => {
    const object = { ...blank };
    for (let index = 0; index < fields.length; index++) object[names[index]] = fields[index](tape);
    return object;
  };
}

import type { ShapeOf } from "../schema/shape.js";
import { tagOf } from "../wording.js";
import { entrySteps, mismatch, within } from "./fault.js";
import { setOwn } from "./properties.js";
import type { Materializer } from "./reader.js";
import type { Flattener } from "./writer.js";

export function mapMaterializer(shape: ShapeOf<"map">, key: Materializer, value: Materializer): Materializer {
  if (!shape.view) {
    return (tape) => {
      const entries = new Map();
      for (let left = tape.index(); left; left--) entries.set(key(tape), value(tape));
      return entries;
    };
  }
  return (tape) => {
    const object: Record<string, unknown> = {};
    const count = tape.index();
    for (let left = count; left; left--) setOwn(object, key(tape) as string, value(tape), count);
    return object;
  };
}

export function mapFlattener(shape: ShapeOf<"map">, key: Flattener, item: Flattener): Flattener {
  return (tape, start, value) => {
    if (tagOf(value) !== (shape.view ? "Object" : "Map")) {
      throw mismatch(shape, value, shape.view ? "a plain object" : "a Map");
    }
    // Copies, since a getter or a transform may change the map while it is being written.
    const keys = shape.view ? Object.keys(value as object) : [...(value as Map<unknown, unknown>).keys()];
    const items = shape.view ? undefined : [...(value as Map<unknown, unknown>).values()];
    tape.admit(shape, keys.length, shape.key.empty && shape.value.empty);
    let at = tape.index(start, keys.length);
    for (let step = 0; step < keys.length; step++) {
      let inKey = true;
      try {
        at = key(tape, at, keys[step]);
        inKey = false;
        at = item(tape, at, items ? items[step] : (value as Record<string, unknown>)[keys[step] as string]);
      } catch (thrown) {
        throw within(thrown, inKey ? [step, "key"] : entrySteps(step, keys[step]));
      }
    }
    return at;
  };
}

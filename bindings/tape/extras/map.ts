import type { Path } from "../../errors.js";
import type { ShapeOf } from "../../schema/shape.js";
import { tagOf } from "../../wording.js";
import { mismatch, within } from "../fault.js";
import { isInherited } from "../materializer.js";
import { leafAt } from "../trace.js";
import type { Extra } from "./extra.js";

export const mapExtra: Extra<ShapeOf<"map">> = {
  materializer(shape, part) {
    const [key, value] = [part(shape.key), part(shape.value)];
    if (!shape.view) {
      return (tape) => {
        const entries = new Map();
        for (let left = tape.index(); left; left--) entries.set(key(tape), value(tape));
        return entries;
      };
    }
    return (tape) => {
      const object: Record<string, unknown> = {};
      for (let left = tape.index(); left; left--) setOwn(object, key(tape) as string, value(tape));
      return object;
    };
  },

  flattener(shape, part) {
    const [key, item] = [part(shape.key), part(shape.value)];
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
  },

  *parts(shape, tape) {
    for (let index = 0, count = tape.index(); index < count; index++) {
      const mark = tape.at;
      yield [shape.key, [index, "key"]];
      yield [shape.value, entrySteps(index, leafAt(tape, shape.key, mark))];
    }
  },
};

export function setOwn(object: Record<string, unknown>, name: string, value: unknown): void {
  if (!isInherited(name)) object[name] = value;
  else Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}

/** A map's value is found by its key, where that is a primitive. */
export function entrySteps(index: number, key: unknown): Path {
  return ["string", "number", "bigint", "boolean"].includes(typeof key) ? [key as Path[number]] : [index, "value"];
}

// A list of numbers as a typed array. It lies on the tape just as it does in that array.

import type { NumberType } from "../schema/numbers.js";
import type { ShapeOf } from "../schema/shape.js";
import { tagOf } from "../wording.js";
import { mismatch } from "./fault.js";
import type { Materializer } from "./reader.js";
import type { Flattener } from "./writer.js";

function itemType({ item }: ShapeOf<"list">): NumberType {
  return (item as ShapeOf<"number">).type;
}

/** `type` is the name of a typed array. */
export function constructorOf(type: string): Uint8ArrayConstructor {
  return globalThis[type as "Uint8Array"];
}

export function typedMaterializer(shape: ShapeOf<"list">): Materializer {
  const { size, stem } = itemType(shape);
  const TypedArray = constructorOf(`${stem}Array`);
  return (tape) => {
    const start = tape.take((shape.length ?? tape.index()) * size);
    return new TypedArray(tape.memory.slice(start, tape.at).buffer);
  };
}

export function typedFlattener(shape: ShapeOf<"list">): Flattener {
  const { size, stem } = itemType(shape);
  const { length } = shape;
  const tag = `${stem}Array`;
  return (tape, at, value) => {
    if (
      !ArrayBuffer.isView(value) ||
      tagOf(value) !== tag ||
      (length !== undefined && value.byteLength !== length * size)
    ) {
      throw mismatch(shape, value, `an instance of ${tag}${length === undefined ? "" : ` with ${length} items`}`);
    }
    const { buffer, byteOffset, byteLength } = value;
    tape.admit(shape, byteLength / size, false);
    const start = length === undefined ? tape.index(at, byteLength / size) : at;
    return byteLength ? tape.raw(start, new Uint8Array(buffer, byteOffset, byteLength)) : start;
  };
}

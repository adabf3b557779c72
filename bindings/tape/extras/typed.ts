import type { NumberType } from "../../schema/numbers.js";
import type { ShapeOf } from "../../schema/shape.js";
import { tagOf } from "../../wording.js";
import { mismatch } from "../fault.js";
import type { Extra } from "./extra.js";

function itemType({ item }: ShapeOf<"list">): NumberType {
  return (item as ShapeOf<"number">).type;
}

/** A list of numbers lies on the tape just as it does in a typed array. */
export const typedExtra: Extra<ShapeOf<"list">> = {
  materializer(shape) {
    const { size, stem } = itemType(shape);
    const TypedArray = globalThis[`${stem}Array` as "Uint8Array"];
    return (tape) => {
      const start = tape.take((shape.length ?? tape.index()) * size);
      return new TypedArray(tape.memory.slice(start, tape.at).buffer);
    };
  },

  flattener(shape) {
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
  },
};

import type { ShapeOf } from "../schema/shape.js";
import { faultOf } from "./fault.js";
import type { Materializer } from "./reader.js";
import type { Flattener } from "./writer.js";

export function transformMaterializer({ decode }: ShapeOf<"transform">, inner: Materializer): Materializer {
  return (tape) => {
    const value = inner(tape);
    tape.transforms++;
    try {
      return decode(value);
    } catch (thrown) {
      throw faultOf(thrown, undefined, "a transform threw");
    }
  };
}

export function transformFlattener({ encode }: ShapeOf<"transform">, inner: Flattener): Flattener {
  return (tape, at, value) => inner(tape, at, encode(value));
}

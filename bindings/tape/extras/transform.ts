import type { ShapeOf } from "../../schema/shape.js";
import { faultOf } from "../fault.js";
import type { Extra } from "./extra.js";

export const transformExtra: Extra<ShapeOf<"transform">> = {
  materializer({ inner, decode }, part) {
    const read = part(inner);
    return (tape) => {
      const value = read(tape);
      tape.transforms++;
      try {
        return decode(value);
      } catch (thrown) {
        throw faultOf(thrown, undefined, "a transform threw");
      }
    };
  },

  flattener({ inner, encode }, part) {
    const write = part(inner);
    return (tape, at, value) => write(tape, at, encode(value));
  },
};

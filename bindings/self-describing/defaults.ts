// A field's default in the two forms that a program holds: bytes to read if the field is missing, and a tape to
// compare its value with if it may be left out.

import { Missing } from "../../assembly/engine/self-describing/abi.js";
import { flattenerOf } from "../compile/index.js";
import { decode } from "../engine/decode.js";
import { encode } from "../engine/encode.js";
import type { Engines } from "../engine/engines.js";
import type { Plan } from "../engine/plan.js";
import { type Settings, settle } from "../options.js";
import { type Shape, shapesIn } from "../schema/shape.js";
import { faultOf } from "../tape/fault.js";

export interface Defaults {
  /** `Some(None)` has no bytes of its own, so a field with that default must come. */
  bytesOf(shape: Shape, value: unknown): Uint8Array | Missing;
  tapeOf(shape: Shape, value: unknown): Uint8Array;
}

/** `plainPlan` makes a plan that writes a shape in the form that every other plan reads. */
export function defaultsOf(engines: Engines, plainPlan: (shape: Shape, settings: Settings) => Plan): Defaults {
  const settings = settle({});

  function bytesOf(shape: Shape, value: unknown): Uint8Array | Missing {
    const plan = plainPlan(shape, settings);
    const bytes = encode(plan, value);
    if (![...shapesIn(shape)].some((part) => part.kind === "option" && part.boxed)) return bytes;
    // A `Some(None)` comes back as a `None`, whose tape is shorter.
    return tapeOf(shape, value).length === tapeOf(shape, decode(plan, bytes)).length ? bytes : Missing.Required;
  }

  function tapeOf(shape: Shape, value: unknown): Uint8Array {
    return engines.borrow((engine) => {
      const { writer, free } = engine;
      try {
        const end = flattenerOf(shape)(writer, writer.open(free, settings, false), value);
        return engine.reader.memory.slice(free, end);
      } catch (thrown) {
        throw faultOf(thrown).toError();
      }
    });
  }

  return { bytesOf, tapeOf };
}

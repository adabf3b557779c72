import type { Assembler } from "../../engine/assembler.js";
import type { Shape } from "../../schema/shape.js";
import type { Flattener } from "../flattener.js";
import type { Materializer } from "../materializer.js";
import type { TapeReader } from "../reader.js";
import type { Parts } from "../trace.js";

/**
 * The tape code of a kind or view that many programs never use. Its schemas carry it, so that it
 * drops out of a bundle along with the function that makes them. It is never compiled; its parts are.
 */
export interface Extra<Of = Shape> {
  materializer(shape: Of, part: (shape: Shape) => Materializer): Materializer;
  flattener(shape: Of, part: (shape: Shape) => Flattener): Flattener;
  /** For a list whose tape is not just its items in order. A traced program does not use it. */
  assemble?(shape: Of, assembler: Assembler): void;
  /** For `walk`, where the kind has slots that it does not know. */
  parts?(shape: Of, tape: TapeReader): Parts;
}

import { flattenerOf, materializerOf } from "../compile/index.js";
import type { Settings } from "../options.js";
import type { Shape } from "../schema/shape.js";
import type { Flattener } from "../tape/flattener.js";
import type { Materializer } from "../tape/materializer.js";
import { assemble } from "./assembler.js";
import type { Engines } from "./engines.js";
import { type Program, programOf } from "./program.js";

/** All that a codec's calls need. What only one direction or a failure needs is made on first use. */
export class Plan {
  readonly program: Program;
  materialize: Materializer;
  flatten: Flattener;
  #tracedProgram: Program | undefined;

  constructor(
    readonly engines: Engines,
    readonly shape: Shape,
    readonly settings: Settings,
  ) {
    this.program = programOf(assemble(shape, false), shape, settings);
    this.materialize = (tape) => {
      this.materialize = materializerOf(shape);
      return this.materialize(tape);
    };
    this.flatten = (tape, at, value) => {
      this.flatten = flattenerOf(shape);
      return this.flatten(tape, at, value);
    };
  }

  get traced(): Program {
    this.#tracedProgram ??= programOf(assemble(this.shape, true), this.shape, this.settings);
    return this.#tracedProgram;
  }
}

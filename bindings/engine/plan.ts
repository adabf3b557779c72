import { Flag } from "../../assembly/engine/abi.js";
import { flattenerOf, materializerOf } from "../compile/index.js";
import type { Settings } from "../options.js";
import type { Shape } from "../schema/shape.js";
import type { Materializer, TapeReader } from "../tape/reader.js";
import type { Flattener } from "../tape/writer.js";
import { Assembler } from "./assembler.js";
import type { Engines } from "./engines.js";
import { FastPath } from "./fast-path.js";
import { type Program, programOf } from "./program.js";
import type { Wire } from "./wire.js";

/** All that a codec's calls need. What only one direction or a failure needs is made on first use. */
export class Plan {
  readonly engines: Engines;
  readonly program: Program;
  readonly fastPath: FastPath;
  materialize: Materializer;
  flatten: Flattener;
  /** Builds a large value a little at a time, where the shape does not say how. */
  declare inSteps?: (tape: TapeReader) => Generator<void, unknown>;
  #tracedProgram: Program | undefined;

  constructor(
    readonly wire: Wire,
    readonly shape: Shape,
    readonly settings: Settings,
  ) {
    this.engines = wire.engines;
    this.program = this.#assemble(false);
    const { emit, engines } = wire;
    this.fastPath = new FastPath(emit && (() => (engines.mayCompile ? emit(shape, settings) : undefined)));
    this.materialize = (tape) => {
      this.materialize = materializerOf(shape);
      return this.materialize(tape);
    };
    this.flatten = (tape, at, value) => {
      this.flatten = flattenerOf(shape);
      return this.flatten(tape, at, value);
    };
  }

  /** Whether a value depends on where its bytes end, so that only frames can part many. */
  get needsEnd(): boolean {
    return this.shape.hasRest || this.settings.fillDefaults;
  }

  get traced(): Program {
    this.#tracedProgram ??= this.#assemble(true);
    return this.#tracedProgram;
  }

  #assemble(traced: boolean): Program {
    return programOf(
      new Assembler(this.wire.dialect, traced).assemble(this.shape),
      this.wire.flags | (this.shape.hasText ? Flag.HasStrings : 0) | (this.needsEnd ? Flag.NeedsEnd : 0),
      this.settings,
    );
  }
}

import type { Status } from "../../assembly/wire/status.js";
import type { Path } from "../errors.js";
import type { Limits } from "../limits.js";
import type { Shape } from "../schema/shape.js";
import type { TapeReader } from "../tape/reader.js";
import type { Dialect } from "./assembler.js";
import type { Engine } from "./engine.js";
import type { Engines } from "./engines.js";
import type { Finding } from "./locate.js";
import type { Program } from "./program.js";

/** A plan's two programs. They hold what earlier messages of a stream have defined. */
export interface Programs {
  readonly program: Program;
  readonly traced: Program;
}

/** What differs between formats on this side of the boundary. */
export interface Wire {
  engines: Engines;
  dialect: Dialect;
  /** Its own bits of `Header.Flags`. */
  flags: number;
  /** The size of a shape's largest value. `Infinity` if it has none. */
  maxPayload(root: Shape, engines: Engines, program: Program): number;
  /** What was expected and what was found, where that depends on the wire. `tape` is the engine's memory. */
  reasonFor(finding: Finding, tape: TapeReader, engines: Engines): string | undefined;
  /** The bytes of a shape's own module, where the wire has a fast path and the shape is not too large for it. */
  emit?(root: Shape, limits: Limits): Uint8Array<ArrayBuffer> | undefined;
  /** The error for a status that only this wire's encoder gives. */
  encodingError?(status: Status): Error | undefined;
  /**
   * Only where a message may refer to earlier ones. After `engine.decodeMany`, gives the plan for the next messages.
   */
  nextPlan?: (<P extends Programs>(plan: P, engine: Engine) => P) | undefined;
  /** The way on from the last mark, to a failure in a value that has no schema. */
  pathIn?(tape: TapeReader): Path | undefined;
}

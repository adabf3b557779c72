import type { Path } from "../errors.js";
import type { Limits } from "../limits.js";
import type { Shape } from "../schema/shape.js";
import type { TapeReader } from "../tape/reader.js";
import type { Dialect } from "./assembler.js";
import type { Engines } from "./engines.js";
import type { Finding } from "./locate.js";

/** What differs between postcard and MessagePack on this side of the boundary. */
export interface Wire {
  engines: Engines;
  dialect: Dialect;
  /** Its own bits of `Header.Flags`. */
  flags: number;
  /** The size of a shape's largest value. `Infinity` if it has none. */
  maxPayload(root: Shape, engines: Engines): number;
  /** What was expected and what was found, where that depends on the wire. `tape` is the engine's memory. */
  reasonFor(finding: Finding, tape: TapeReader, engines: Engines): string | undefined;
  /** The bytes of a shape's own module, where the wire has a fast path and the shape is not too large for it. */
  emit?(root: Shape, limits: Limits): Uint8Array<ArrayBuffer> | undefined;
  /** The way to a failure that no mark leads to. */
  pathIn?(tape: TapeReader): Path | undefined;
}

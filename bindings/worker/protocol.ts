// What the pool and a worker say to each other. Decoded objects never cross: cloning them costs more than decoding.

import type { Status } from "../../assembly/wire/status.js";
import type { Path } from "../errors.js";
import type { Settings } from "../options.js";
import type { Shape } from "../schema/shape.js";

export interface Job {
  /** In a worker's first job. */
  module?: WebAssembly.Module;
  bytecode: Uint8Array;
  /** The shape without its functions, and the settings, for explaining a failure. */
  outline: Shape;
  options: Settings;
  input: ArrayBuffer;
  isMany: boolean;
  /** Asks only where a transform is: the one that was the `count`th in the message from `start` to `end`. */
  locate?: { count: number; start: number; end: number };
}

export interface Refusal {
  status: Status;
  reason: string;
  path: Path;
  offset: number;
}

export interface Outcome {
  /** The job's own, handed back. */
  input: ArrayBuffer;
  /** The engine's memory after decoding, as far as a `TapeReader` needs it. */
  memory?: ArrayBuffer;
  /** The address of the input in that memory. */
  base: number;
  /** For many messages, the good ones. */
  count: number;
  /** What follows those. */
  refusal?: Refusal;
}

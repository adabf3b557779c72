// What the pool and a worker say to each other. Decoded objects never cross: cloning them costs more than decoding.

import type { Finding, Spot } from "../engine/locate.js";
import type { Shape } from "../schema/shape.js";

/** Where a message lies in a job's input. */
export interface Extent {
  start: number;
  end: number;
}

export interface Job {
  /** Names the module, which a worker gets in its first job of each wire. */
  stamp: string;
  module?: WebAssembly.Module;
  bytecode: Uint8Array;
  /** The codec's emitted module, where the input is large enough to repay linking it. */
  emitted?: WebAssembly.Module;
  maxBytes: number;
  input: ArrayBuffer;
  isMany: boolean;
  /** The `memory` of an earlier outcome, to be used again. */
  spare?: ArrayBuffer;
  /** Asks only where one message failed. The bytecode is then traced, and `outline` is its shape without functions. */
  inquiry?: Extent & { outline: Shape; spot: Spot | undefined };
}

export interface Outcome {
  /** The job's own, handed back. */
  input: ArrayBuffer;
  /** The engine's memory after decoding, as far as a `TapeReader` needs it. */
  memory?: ArrayBuffer;
  /** The address of the input in that memory. */
  base: number;
  /** The messages on the tape. Among many, the bad ones are there too. */
  count: number;
  isOutOfMemory?: boolean;
  /** The answer to an inquiry. */
  finding?: Finding;
}

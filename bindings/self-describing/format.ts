import type { Engines } from "../engine/engines.js";
import type { Switches } from "./options.js";

/** What differs between the self-describing formats on this side of the boundary. */
export interface Format {
  /** As a sentence has it. */
  title: string;
  engines: Engines;
  /** The options that only it has, with a schema or without. */
  switches: Switches;
  /** The most bytes that a time takes. */
  timeSize: number;
  /** What an integer of 128 bits takes besides its sixteen bytes and their head. */
  wideTagSize: number;
}

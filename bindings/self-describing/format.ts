import type { Engines } from "../engine/engines.js";
import type { Wire } from "../engine/wire.js";
import type { Flattener, TapeWriter } from "../tape/writer.js";
import type { SchemaOptions, Switches } from "./options.js";

/** What differs between the self-describing formats on this side of the boundary. */
export interface Format extends Pick<Wire, "nextPlan"> {
  /** Its name within a sentence, such as "the simple format". */
  title: string;
  engines: Engines;
  /** The options that only it has, with a schema or without. */
  switches: Switches;
  /** Adds what the format implies to the bits that the options set. */
  flagsFor?(flags: number, options: SchemaOptions<unknown>): number;
  /** How structs are written, unless an option says. */
  structs: "array" | "map";
  /** Checks the `extensions` option. */
  valuesWith(extensions: readonly unknown[]): OwnValues;
  /** Whether it has CBOR's tags and simple values, in place of extension types. */
  hasTags?: boolean;
  /** The most bytes that a `Date` takes. */
  timeSize: number;
  /** What an integer of 128 bits takes besides its sixteen bytes and their head. */
  wideTagSize: number;
  /** For errors: what a time must be, and what is wrong with a byte that starts no value. */
  timeForm: string;
  malformed: string;
  /** The words for the one kind of value that only its encoder refuses, if there is one. */
  unwritable?: string;
}

/** The values without a schema that only some formats have. */
export interface OwnValues {
  /** The `Ext` or the `Tag` that one of the user's extensions makes of a value. Left out if there are none. */
  extend?: ((value: unknown) => object | undefined) | undefined;
  /** Returns the next address, or zero if the value is none of these. `inner` writes what it holds. */
  flatten(tape: TapeWriter, at: number, value: unknown, inner: Flattener): number;
  /** The value of an extension's type and data, or of a tag's number and content. Throws a `Fault`. */
  build(number: number | bigint, content: unknown): unknown;
}

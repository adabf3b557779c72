import { PostcardError } from "../bindings/errors.js";
import type { Schema } from "../bindings/schema/types.js";
import { attempt } from "../bindings/stream/received.js";
import { printable, showNames, showText } from "../bindings/wording.js";

/** A postcard-rpc endpoint or topic. */
export interface Declared {
  name: string;
  /** Throws `BadSchema`. */
  path(): string;
  /** An endpoint's request and response, or a topic's message. Throws `BadSchema`. */
  schemas(): Schema[];
}

export interface Constant {
  name: string;
  doc: string;
  /** An integer type, or `str`. */
  type: string;
  value: bigint | string;
}

/** Something that the user should know, though the type is read. */
export interface Warning {
  /** Left out of generated files, which must not change when a line moves. */
  place?: string;
  text: string;
}

export function showWarning({ place, text }: Warning): string {
  return printable(place ? `${place}: ${text}` : text);
}

/** The types of one source, whatever its language. */
export interface Catalogue {
  readonly names: readonly string[];
  get(name: string): Schema;
  /** The postcard-rpc endpoints and topics that it declares. */
  declared?(): Declared[];
  constants?(): Constant[];
  /** Its Cargo features, each with whether it is on. */
  features?(): Map<string, boolean>;
  /** Those for the source as a whole, and for what has been read of it so far. */
  warnings?(): Warning[];
  /** What it is called, wherever it lies and from whatever folder it is named. */
  title?: string;
  /** Whether it is one type, which any name means. */
  isNameless?: boolean;
}

/** A request for a type that a sound source does not have. */
export class NoSuchType extends PostcardError {
  constructor(cause: string, names: readonly string[]) {
    super(
      "BadSchema",
      `${showText(cause)}; ${names.length ? `choose from ${showNames(names)}` : "the source has no types to choose from"}`,
    );
  }
}

/** Whether a step gets through without a `PostcardError`. */
export function succeeds(step: () => unknown): boolean {
  return attempt(step).ok;
}

/** What a step returns, or `undefined` if it throws a `PostcardError`. */
export function orUndefined<T>(step: () => T): T | undefined {
  const result = attempt(step);
  return result.ok ? result.value : undefined;
}

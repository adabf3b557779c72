import { PostcardError } from "../bindings/errors.js";
import type { Schema } from "../bindings/schema/types.js";
import { showNames, showText } from "../bindings/wording.js";
import type { Declared } from "./rust/tables.js";

/** The types of one source, whatever its language. */
export interface Catalogue {
  readonly names: readonly string[];
  get(name: string): Schema;
  /** The postcard-rpc endpoints and topics that it declares. */
  declared?(): Declared[];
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

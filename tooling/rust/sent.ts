// Which members of a Rust type are sent, and under what names. `defaults/` turns Rust literals into values with this.

import type { Schema } from "../../bindings/schema/types.js";
import type { Syntax } from "./syntax.js";

export interface SentField {
  /** Its name in Rust, or its index. */
  ident: string;
  name: string;
  type: Syntax;
  schema: Schema;
  /** The module or function that it goes through. */
  adapter: string | undefined;
}

export interface SentBody {
  /** A `single` has the value of its one field. */
  form: "unit" | "single" | "tuple" | "named";
  fields: SentField[];
}

/** A struct's body, or an enum's variants by their names in Rust. */
export type Sent = SentBody | Map<string, SentBody & { name: string }>;

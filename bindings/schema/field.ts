import { checkArgument, checkFlag, checkKeys } from "../arguments.js";
import type { Naming } from "./attributes.js";
import { nodeOf, schemaOf } from "./node.js";
import type { Schema } from "./types.js";

interface FieldOptions<T = unknown> {
  /** The value of a missing field. Postcard uses it only with `fillDefaults`. */
  default?: T | undefined;
  /** Other names that a self-describing format reads. */
  aliases?: readonly string[] | undefined;
  /** The integer or name that a self-describing format writes in place of the field's own. */
  key?: number | string | undefined;
  /** Leaves the field out where it has its default. Postcard refuses this. */
  omitDefault?: boolean | undefined;
  /** A missing field is an error, even if it is an option. */
  required?: boolean | undefined;
}

/** A field of a struct or a variant, with what serde's attributes would say of it. */
export function field<T, Form, In = never, Out = unknown>(
  schema: Schema<T, Form, In, Out>,
  options: FieldOptions<NoInfer<T | In>>,
): Schema<T, Form, In, Out> {
  const inner = nodeOf(schema, "the argument of field");
  checkKeys(options, "options", ["default", "aliases", "key", "omitDefault", "required"]);
  const { default: value, omitDefault = false, required = false } = options;
  checkArgument(!required || value === undefined, "default", "left out where required is set", value);
  const attributes = {
    ...checkNaming(options),
    default: value === undefined ? undefined : () => value,
    omitDefault: checkFlag(omitDefault, "omitDefault"),
    required: checkFlag(required, "required"),
  };
  return schemaOf({ kind: "field", inner, attributes: Object.freeze(attributes) });
}

export function checkNaming({ aliases, key }: Naming): Naming {
  const areNames = Array.isArray(aliases) && aliases.every((alias) => typeof alias === "string");
  checkArgument(aliases === undefined || areNames, "aliases", "an array of strings", aliases);
  const isKey = key === undefined || typeof key === "string" || Number.isSafeInteger(key);
  checkArgument(isKey, "key", "an integer or a string", key);
  return { ...(aliases?.length && { aliases: Object.freeze([...aliases]) }), ...(key !== undefined && { key }) };
}

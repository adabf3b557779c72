// Turns serde's attributes for fields that are missing, renamed or left out into the options of `p.field`.

import type { FieldAttributes, Naming } from "../../../bindings/schema/attributes.js";
import { nodeOf, unwrap } from "../../../bindings/schema/node.js";
import { originOf } from "../../origin.js";
import { type Annotated, entriesOf } from "../attributes.js";
import type { Meta } from "../meta.js";
import { Refusal } from "../refusal.js";
import type { SentField } from "../sent.js";
import type { Options } from "../serde.js";

/** Where a default comes from: `#[serde(default)]` on the field or on its struct, or the field's type alone. */
export type DefaultSource = { ofField: Meta | undefined } | { ofStruct: Meta };

/** Throws a `Refusal` if the value cannot be worked out. */
export type DefaultOf = (field: SentField, source: DefaultSource) => unknown;

/** A `skip_serializing_if` with one of these skips only the type's `Default`, unless the type is the user's own. */
const IS_DEFAULT = /(^|::)(Option::is_none|([A-Z<][^:]*|str)::is_empty|Not::not)$/;

export function serdeEntry(owner: Annotated, name: string): Meta | undefined {
  return entriesOf(owner, "serde").find((meta) => meta.name === name);
}

/** `read` is the name that Rust reads, which is then the one to write. */
export function namingOf(member: Annotated, name: string, read: string): Naming {
  const aliases = entriesOf(member, "serde").flatMap((meta) =>
    meta.name === "alias" && meta.value !== undefined ? meta.value : [],
  );
  return { ...(aliases.length > 0 && { aliases }), ...(read !== name && { key: read }) };
}

/** `owner` is the struct or the variant. `reads` says whether its type has a `Deserialize`. */
export function missingOf(
  sent: SentField,
  [field, own]: [Annotated, Options],
  owner: Annotated,
  reads: boolean,
  defaultOf: DefaultOf,
): FieldAttributes {
  const predicate = own.get("skip_serializing_if");
  const omission = predicate && { omitDefault: true, place: predicate.at.place };
  const [ofField, ofStruct] = [serdeEntry(field, "default"), serdeEntry(owner, "default")];
  try {
    const macro = field.attributes.find(({ name }) => name === "serde_inline_default");
    if (macro) throw new Refusal(macro.at, "a macro gives it", 'use #[serde(default = "...")]');
    // With no reader in Rust, only the reason for leaving a field out says what it was.
    const isByPredicate = predicate && !reads;
    if (isByPredicate && (!IS_DEFAULT.test(predicate.value ?? "") || originOf(nodeOf(sent.schema, "a field")).docs)) {
      throw new Refusal(
        predicate.at,
        `\`${predicate.value}\` may hold for several values`,
        "derive Deserialize, with a default",
      );
    }
    if (!isByPredicate && !ofField && !ofStruct)
      return { ...omission, ...(omission && !isOption(sent) && { required: true }) };
    const doubt = isByPredicate ? undefined : (ofField ?? ofStruct)?.doubt;
    if (doubt) throw doubt;
    const value = defaultOf(
      sent,
      isByPredicate ? { ofField: undefined } : ofField || !ofStruct ? { ofField } : { ofStruct },
    );
    // That is what a missing option is anyway, so such a type stays within version 1 of schema JSON.
    return value === null && isOption(sent) && !omission ? {} : { ...omission, default: () => value };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...omission, required: `its default is not known: ${error.message}` };
  }
}

function isOption({ schema }: SentField): boolean {
  return unwrap(nodeOf(schema, "a field")).kind === "option";
}

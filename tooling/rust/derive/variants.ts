// An enum, as serde's derive sends it.

import * as p from "../../../bindings/index.js";
import type { Naming } from "../../../bindings/schema/attributes.js";
import { nodeOf, schemaOf } from "../../../bindings/schema/node.js";
import type { Body } from "../../../bindings/schema/types.js";
import type { Docs } from "../../origin.js";
import type { Annotated } from "../attributes.js";
import type { Meta } from "../meta.js";
import { Refusal } from "../refusal.js";
import type { Sent } from "../sent.js";
import { type Options, serdeOptions } from "../serde.js";
import { byName, type Context, type Definition, isSurely, withoutClashes } from "./context.js";
import { membersOf } from "./fields.js";

export function enumeration(context: Context, all: Annotated[]): Definition {
  const { item, around, options, writes, reads, unknownFields } = context;
  /** The first skipped variant. Rust's writer counts it and its reader does not, so they disagree on each one after it. */
  let gap: Meta | undefined;
  const isAbsent = (own: Options): boolean =>
    own.has("skip") || (own.has("skip_deserializing") && (!writes || own.has("skip_serializing")));
  const sent: Sent = new Map();
  let other: string | undefined;
  const variants = all.flatMap((variant, index) => {
    const ident = variant.syntax.children[0].identifier;
    return around.inside(ident, (): (Naming & { name: string; schema: Body; docs: Docs })[] => {
      const own = serdeOptions(variant, "variant", item.name);
      context.warnOfSkipped(variant, own, `the variant \`${item.name}::${ident}\``);
      if (gap && writes && reads && !own.has("skip")) {
        throw new Refusal(
          gap.at,
          `a variant with #[serde(${gap.name})] before others makes Rust misread those`,
          "move it to the end",
        );
      }
      gap ??= own.get("skip") ?? own.get("skip_deserializing");
      if (isAbsent(own)) {
        // With only a writer, its index is still taken, though no value has it.
        const isCounted = !reads && all.slice(index).some((later) => !isAbsent(serdeOptions(later, "variant")));
        return isCounted ? [{ name: ident, schema: p.enum({}), docs: { text: variant.doc, members: [] } }] : [];
      }
      const members = membersOf(context, variant, [own.get("rename_all"), options.get("rename_all_fields")], own);
      const [name, naming] = context.namesOf(variant, ident, "variant", own, [options.get("rename_all")]);
      sent.set(ident, { ...members.sent, name });
      if (isSurely(variant, "other")) other = name;
      return [{ name, schema: members.body, ...naming, docs: { text: variant.doc, ident, members: members.docs } }];
    });
  });
  const tag = options.get("tag");
  const schema = p.enum(byName(variants, item.syntax), {
    other,
    tag: tag?.value,
    content: options.get("content")?.value,
    aliases: Object.fromEntries(variants.map(({ name, aliases }) => [name, aliases])),
    keys: Object.fromEntries(withoutClashes(variants).map(({ name, key }) => [name, key])),
    unknownFields,
  });
  return {
    schema: tag ? schemaOf({ ...nodeOf(schema, "an enum"), place: tag.at.place }) : schema,
    sent,
    docs: { text: item.doc, members: variants.map(({ docs }) => docs) },
  };
}

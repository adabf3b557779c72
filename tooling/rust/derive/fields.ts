// The fields of a struct or a variant, as serde's derive sends them.

import type * as p from "../../../bindings/index.js";
import type { FieldAttributes } from "../../../bindings/schema/attributes.js";
import { nodeOf, schemaOf } from "../../../bindings/schema/node.js";
import type { Body } from "../../../bindings/schema/types.js";
import type { Docs } from "../../origin.js";
import { asBytes } from "../adapters.js";
import { type Annotated, entriesOf } from "../attributes.js";
import { fieldsOf } from "../members.js";
import type { Meta } from "../meta.js";
import { Refusal } from "../refusal.js";
import type { SentBody, SentField } from "../sent.js";
import { type Direction, type Options, serdeOptions } from "../serde.js";
import { Syntax } from "../syntax.js";
import { byName, type Context, withoutClashes } from "./context.js";
import { missingOf } from "./field-attributes.js";

/** serde writes these as a sequence, but reads them only from bytes. */
const BORROWED_BYTES = /^(Option<)?&('\w+)?\[u8\]>?$/;

interface Members {
  body: Body;
  docs: Docs[];
  sent: SentBody;
}

/** `owner` is the struct or a variant. `rules` are its `rename_all` options, and `variant` is a variant's own options. */
export function membersOf(context: Context, owner: Annotated, rules: (Meta | undefined)[], variant?: Options): Members {
  const { item, around, options, writes, reads } = context;
  const prefix = owner === item ? item.name : `${item.name}::${owner.syntax.children[0].identifier}`;
  const adapter = variant && anyAdapterOf(context, variant);
  const found = fieldsOf(owner, ({ syntax, awaits }, name) =>
    context.warnOfAbsent(syntax, `the field \`${prefix}.${name}\``, awaits),
  );
  if (!found) return { body: null, docs: [], sent: { form: "unit", fields: [] } };
  const { at: list, isNamed, fields: all } = found;
  const isNewtype = !isNamed && all.length === 1;
  const isSingle = isNewtype || options.has("transparent");
  const fields = all.flatMap((field, index) => {
    const ident = field.ident?.identifier ?? "";
    return around.inside(isNamed ? ident : index, () => {
      const own = serdeOptions(field, "field", item.name);
      const { type } = field;
      // serde's `transparent` passes over these as it does over skipped ones.
      const isFiller =
        type.segments.at(-1) === "PhantomData" ||
        (!writes && entriesOf(field, "serde").some(({ name }) => name === "default"));
      context.warnOfSkipped(field, own, `the field \`${prefix}.${isNamed ? ident : index}\``);
      if (isSkipped(context, own) || (options.has("transparent") && all.length > 1 && isFiller)) return [];
      const [name, naming] = isNamed ? context.namesOf(field, ident, "field", own, rules) : ["", {}];
      const adapting = adapter ? (variant as Options) : own;
      const through = anyAdapterOf(context, adapting)?.value;
      const sent: SentField = {
        ident: isNamed ? ident : `${index}`,
        name,
        type,
        schema: fieldSchema(context, type, adapting),
        adapter: through,
      };
      // serde ignores these on the one field of a newtype.
      const attributes: FieldAttributes = isSingle
        ? {}
        : { ...naming, ...missingOf(sent, [field, own], owner, reads, around.defaultOf) };
      return [{ name, ...attributes, field, sent }];
    });
  });

  const docs = fields.map(({ field, sent }) => ({ text: field.doc, ident: sent.ident, members: [] }));
  const schemas = withoutClashes(fields).map(({ name, field: _, sent, ...attributes }) => ({
    name,
    schema: withAttributes(sent.schema, attributes),
  }));
  if (adapter && !isNewtype)
    throw new Refusal(adapter.at, "the bytes of a variant with an adapter cannot be told", context.supply);
  if (isNewtype && !fields.length && owner === item)
    throw new Refusal(list, "serde ignores skip on a newtype's field", "remove it");
  const form = isSingle ? (fields.length ? "single" : "unit") : isNamed ? "named" : "tuple";
  const sent: SentBody = { form, fields: fields.map((each) => each.sent) };
  if (isSingle) return { body: schemas[0]?.schema ?? null, docs: [], sent };
  return { body: isNamed ? byName(schemas, list) : schemas.map(({ schema }) => schema), docs, sent };
}

function isSkipped({ writes, reads }: Context, own: Options): boolean {
  const sides = [...(writes ? ["skip_serializing"] : []), ...(reads ? ["skip_deserializing"] : [])];
  const skips = sides.flatMap((name) => own.get("skip") ?? own.get(name) ?? []);
  if (skips.length && skips.length < sides.length) {
    throw new Refusal(
      skips[0].at,
      `#[serde(${skips[0].name})] skips the field one way only, so a reader misreads`,
      "use #[serde(skip)]",
    );
  }
  return skips.length > 0;
}

function adapterOf(own: Options, direction: Direction): Meta | undefined {
  return own.get("with") ?? own.get(`${direction}_with`);
}

function anyAdapterOf(context: Context, own: Options): Meta | undefined {
  return context.directions.map((direction) => adapterOf(own, direction)).find((meta) => meta);
}

function fieldSchema(context: Context, type: Syntax, own: Options): p.Schema {
  const { around, reads } = context;
  const given = anyAdapterOf(context, own);
  if (!given) {
    const schema = around.schemaOf(type);
    return (reads && BORROWED_BYTES.test(type.text.replace(/\s/g, "")) && asBytes(schema)) || schema;
  }
  return context.eitherWay(given, (direction) => {
    const { name, value = "", at } = adapterOf(own, direction) ?? {};
    if (!at) return around.schemaOf(type);
    const module = name === "with" ? value : value.replace(new RegExp(`::\\s*${direction}$`), "");
    return around.schemaWith(Syntax.ofType(module, at.place), type, direction, name === "with" || module !== value);
  });
}

/** Like `p.field`, but it also keeps the place and the reason that errors quote. */
function withAttributes(schema: p.Schema, attributes: FieldAttributes): p.Schema {
  return Object.keys(attributes).length
    ? schemaOf({ kind: "field", inner: nodeOf(schema, "a field"), attributes })
    : schema;
}

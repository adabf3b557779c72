// The schema of one struct or enum, as serde's derive would write it.

import * as p from "../../bindings/index.js";
import type { FieldAttributes, Naming } from "../../bindings/schema/attributes.js";
import { nodeOf, schemaOf } from "../../bindings/schema/node.js";
import type { Body } from "../../bindings/schema/types.js";
import type { Warning } from "../catalogue.js";
import type { Docs } from "../origin.js";
import { asBytes } from "./adapters.js";
import { type Annotated, entriesOf, featuresFor, type Meta } from "./attributes.js";
import { primitive } from "./built-in.js";
import type { Item } from "./crate.js";
import { type DefaultOf, missingOf, namingOf, serdeEntry } from "./field-attributes.js";
import { fieldsOf, variantsOf } from "./members.js";
import { haveSameBytes } from "./same-bytes.js";
import type { Sent, SentBody, SentField } from "./sent.js";
import { type Direction, nameIn, type Options, SUPPLY, serdeOptions } from "./serde.js";
import type { Derived } from "./sources.js";
import { Refusal, Syntax, warningAt } from "./syntax.js";

/** serde writes these as a sequence, but reads them only from bytes. */
const BORROWED_BYTES = /^(Option<)?&('\w+)?\[u8\]>?$/;

/** How a definition reaches the types inside it. */
export interface Surroundings {
  derived: Derived;
  schemaOf(type: Syntax): p.Schema;
  /** The schema of a field that goes through a module or a function, as with `#[serde(with = "module")]`. */
  schemaWith(path: Syntax, type: Syntax, direction: Direction, isModule: boolean): p.Schema;
  defaultOf: DefaultOf;
  warn(warning: Warning): void;
  /** Notes a field or variant in the path of any error. */
  inside<T>(step: string | number, go: () => T): T;
}

export interface Definition {
  schema: p.Schema;
  docs: Docs;
  /** Whether it is an enum that is sent as the number of its variant, as `#[repr]` lays that out. */
  isDiscriminant?: boolean | undefined;
  /** Left out if it is sent as some other type. */
  sent?: Sent | undefined;
}

interface Members {
  body: Body;
  docs: Docs[];
  sent: SentBody;
}

export function define(item: Item, around: Surroundings): Definition {
  const { writes, reads, repr } = around.derived;
  const options = serdeOptions(item, "type", item.name);
  const alone = (schema: p.Schema): Definition => ({ schema, docs: { text: item.doc, members: [] } });

  const directions: Direction[] = [
    ...(writes ? ["serialize" as const] : []),
    ...(reads ? ["deserialize" as const] : []),
  ];

  /** One schema serves both directions, so they must agree. `given` is the option that could make them differ. */
  function eitherWay(given: Meta, schemaFor: (direction: Direction) => p.Schema): p.Schema {
    const [schema, other] = directions.map(schemaFor);
    if (!other || haveSameBytes(schema, other)) return schema;
    throw new Refusal(
      given.at,
      `#[serde(${given.name})] makes the two directions differ`,
      `for \`${item.name}\`, ${SUPPLY}`,
    );
  }

  function adapterOf(own: Options, direction: Direction): Meta | undefined {
    return own.get("with") ?? own.get(`${direction}_with`);
  }

  function anyAdapterOf(own: Options): Meta | undefined {
    return directions.map((direction) => adapterOf(own, direction)).find((meta) => meta);
  }

  function fieldSchema(type: Syntax, own: Options): p.Schema {
    const given = anyAdapterOf(own);
    if (!given) {
      const schema = around.schemaOf(type);
      return (reads && BORROWED_BYTES.test(type.text.replace(/\s/g, "")) && asBytes(schema)) || schema;
    }
    return eitherWay(given, (direction) => {
      const { name, value = "", at } = adapterOf(own, direction) ?? {};
      if (!at) return around.schemaOf(type);
      const module = name === "with" ? value : value.replace(new RegExp(`::\\s*${direction}$`), "");
      return around.schemaWith(Syntax.ofType(module, at.place), type, direction, name === "with" || module !== value);
    });
  }

  /** The type that it is converted to and from. */
  function proxy(): p.Schema | undefined {
    const optionFor = (direction: Direction): Meta | undefined =>
      direction === "serialize" ? options.get("into") : (options.get("from") ?? options.get("try_from"));
    const given = directions.map(optionFor).find((meta) => meta);
    return (
      given &&
      eitherWay(given, (direction) => {
        const meta = optionFor(direction);
        return meta ? around.schemaOf(Syntax.ofType(meta.value ?? "", meta.at.place)) : asWritten().schema;
      })
    );
  }

  function warnOfAbsent(at: Syntax, member: string, features: string[]): void {
    const names = features.map((feature) => `\`${feature}\``).join(" and ");
    const cause = features.length > 1 ? `the features ${names} are off` : `the feature ${names} is off`;
    around.warn(
      warningAt(at, `${member} is left out, since ${cause}; if the firmware has it, add --features ${features.join()}`),
    );
  }

  /** As with `#[cfg_attr(not(feature = "x"), serde(skip))]`. */
  function warnOfSkipped({ syntax, configuration }: Annotated, own: Options, member: string): void {
    const features = featuresFor(
      (own.get("skip") ?? own.get("skip_serializing") ?? own.get("skip_deserializing"))?.under,
      false,
      configuration,
    );
    if (features.length) warnOfAbsent(syntax, member, features);
  }

  function isSkipped(own: Options): boolean {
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

  /** The name that Rust writes, which a value has too, and the member's other names. */
  function namesOf(
    member: Annotated,
    ident: string,
    place: "field" | "variant",
    own: Options,
    rules: (Meta | undefined)[],
  ): [string, Naming] {
    const name = nameIn("serialize", ident, place, own, rules);
    return [name, namingOf(member, name, reads ? nameIn("deserialize", ident, place, own, rules) : name)];
  }

  /** One whose condition cannot be decided is taken to be off. */
  function isSurely(owner: Annotated, name: string): boolean {
    const meta = serdeEntry(owner, name);
    return !!meta && !meta.doubt;
  }

  function membersOf(owner: Annotated, rules: (Meta | undefined)[], variant?: Options): Members {
    const prefix = owner === item ? item.name : `${item.name}::${owner.syntax.children[0].identifier}`;
    const adapter = variant && anyAdapterOf(variant);
    const found = fieldsOf(owner, ({ syntax, awaits }, name) =>
      warnOfAbsent(syntax, `the field \`${prefix}.${name}\``, awaits),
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
        warnOfSkipped(field, own, `the field \`${prefix}.${isNamed ? ident : index}\``);
        if (isSkipped(own) || (options.has("transparent") && all.length > 1 && isFiller)) return [];
        const [name, naming] = isNamed ? namesOf(field, ident, "field", own, rules) : ["", {}];
        const adapting = adapter ? (variant as Options) : own;
        const through = anyAdapterOf(adapting)?.value;
        const sent: SentField = {
          ident: isNamed ? ident : `${index}`,
          name,
          type,
          schema: fieldSchema(type, adapting),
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
      schema: wrapped(sent.schema, attributes),
    }));
    if (adapter && !isNewtype)
      throw new Refusal(
        adapter.at,
        "the bytes of a variant with an adapter cannot be told",
        `for \`${item.name}\`, ${SUPPLY}`,
      );
    if (isNewtype && !fields.length && owner === item)
      throw new Refusal(list, "serde ignores skip on a newtype's field", "remove it");
    const form = isSingle ? (fields.length ? "single" : "unit") : isNamed ? "named" : "tuple";
    const sent: SentBody = { form, fields: fields.map((each) => each.sent) };
    if (isSingle) return { body: schemas[0]?.schema ?? null, docs: [], sent };
    return { body: isNamed ? byName(schemas, list) : schemas.map(({ schema }) => schema), docs, sent };
  }

  const unknownFields = reads && isSurely(item, "deny_unknown_fields") ? "refuse" : undefined;

  function enumeration(all: Annotated[]): Definition {
    /** The writer counts such a variant and the reader does not, so they disagree on each one after it. */
    let gap: Meta | undefined;
    const isAbsent = (own: Options): boolean =>
      own.has("skip") || (own.has("skip_deserializing") && (!writes || own.has("skip_serializing")));
    const sent: Sent = new Map();
    let other: string | undefined;
    const variants = all.flatMap((variant, index) => {
      const ident = variant.syntax.children[0].identifier;
      return around.inside(ident, (): (Naming & { name: string; schema: Body; docs: Docs })[] => {
        const own = serdeOptions(variant, "variant", item.name);
        warnOfSkipped(variant, own, `the variant \`${item.name}::${ident}\``);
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
        const members = membersOf(variant, [own.get("rename_all"), options.get("rename_all_fields")], own);
        const [name, naming] = namesOf(variant, ident, "variant", own, [options.get("rename_all")]);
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

  function asWritten(): Definition {
    if (repr) {
      const given = entriesOf(item, "repr").find(({ name }) => primitive(name));
      if (given?.doubt) throw given.doubt;
      const integer = given && primitive(given.name);
      if (!integer) throw new Refusal(item.syntax, "serde_repr needs an integer type", "add one, as in #[repr(u8)]");
      return { ...alone(integer), isDiscriminant: true };
    }
    const variants = variantsOf(item, ({ syntax, awaits }, name) =>
      warnOfAbsent(syntax, `the variant \`${item.name}::${name}\``, awaits),
    );
    if (variants) return enumeration(variants);
    const tag = options.get("tag");
    if (tag) {
      const cause = "#[serde(tag)] on a struct adds a field that holds the struct's name, which no schema describes";
      throw new Refusal(tag.at, cause, `remove it, or for \`${item.name}\`, ${SUPPLY}`);
    }
    const { body, docs, sent } = membersOf(item, [options.get("rename_all")]);
    if (options.has("transparent") && body) return { ...alone(body as p.Schema), sent };
    const schema = p.struct(body, sent.form === "named" ? { unknownFields } : {});
    return { schema, docs: { text: item.doc, members: docs }, sent };
  }

  const converted = repr ? undefined : proxy();
  return converted ? alone(converted) : asWritten();
}

/** As `p.field`, which takes neither a place nor a reason. */
function wrapped(schema: p.Schema, attributes: FieldAttributes): p.Schema {
  return Object.keys(attributes).length
    ? schemaOf({ kind: "field", inner: nodeOf(schema, "a field"), attributes })
    : schema;
}

/** Where Rust reads two members by one name, it cannot read the second at all. Each then keeps the name that it writes. */
function withoutClashes<T extends Naming & { name: string }>(members: T[]): T[] {
  const read = new Set(members.map(({ name, key }) => key ?? name));
  return read.size === members.length ? members : members.map((member) => ({ ...member, key: undefined }));
}

function byName<T>(members: { name: string; schema: T }[], at: Syntax): Record<string, T> {
  const names = new Set<string>();
  for (const { name } of members) {
    if (names.has(name)) throw new Refusal(at, `two members are both named \`${name}\``, "rename one");
    names.add(name);
  }
  return Object.fromEntries(members.map(({ name, schema }) => [name, schema]));
}

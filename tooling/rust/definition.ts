// The schema of one struct or enum, as serde's derive would write it.

import * as p from "../../bindings/index.js";
import type { Body } from "../../bindings/schema/types.js";
import type { Docs } from "../origin.js";
import { type Annotated, entriesOf, type Meta } from "./attributes.js";
import type { Item } from "./crate.js";
import type { Derived } from "./impls.js";
import { primitive } from "./known.js";
import { fieldsOf, variantsOf } from "./members.js";
import { type Options, renamed, SUPPLY, serdeOptions, textOf } from "./serde.js";
import { Refusal, Syntax } from "./syntax.js";

/** How a definition reaches the types inside it. */
export interface Surroundings {
  derived: Derived;
  schemaOf(type: Syntax): p.Schema;
  /** The schema of a field that goes through `#[serde(with = "module")]`. */
  schemaWith(module: Syntax, type: Syntax): p.Schema;
  /** Notes a field or variant in the path of any error. */
  inside<T>(step: string | number, go: () => T): T;
}

export interface Definition {
  schema: p.Schema;
  docs: Docs;
}

interface Members {
  body: Body;
  docs: Docs[];
}

export function define(item: Item, around: Surroundings): Definition {
  const { writes, reads, repr } = around.derived;
  const options = serdeOptions(item, "type");
  const alone = (schema: p.Schema): Definition => ({ schema, docs: { text: item.doc, members: [] } });

  /** An option that has a form for each direction. They must agree, since one schema serves both. */
  function eitherWay(
    written: Meta | undefined,
    read: Meta | undefined,
    tidy: (text: string) => string,
  ): Syntax | undefined {
    const sides = [...(writes ? [written] : []), ...(reads ? [read] : [])];
    const given = sides.find((side) => side);
    if (!given) return undefined;
    const [first, ...others] = sides.map((side) => side && tidy(side.value ?? "").replace(/\s/g, ""));
    if (first === undefined || others.some((other) => other !== first)) {
      throw new Refusal(
        given.at,
        `#[serde(${given.name})] makes the two directions differ`,
        `for \`${item.name}\`, ${SUPPLY}`,
      );
    }
    return Syntax.ofType(tidy(given.value ?? ""), given.at.place);
  }

  function adapterOf(own: Options): Syntax | undefined {
    const [written, read] = ["serialize_with", "deserialize_with"].map((name) => own.get("with") ?? own.get(name));
    return eitherWay(written, read, (path) => path.replace(/::(de)?serialize$/, ""));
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

  function membersOf(owner: Annotated, rule: Meta | undefined, adapter?: Syntax): Members {
    const found = fieldsOf(owner);
    if (!found) return { body: null, docs: [] };
    const { at: list, isNamed, fields: all } = found;
    const fields = all.flatMap((field, index) => {
      const ident = field.ident?.identifier ?? "";
      return around.inside(isNamed ? ident : index, () => {
        const own = serdeOptions(field, "field");
        const { type } = field;
        // serde's `transparent` passes over these as it does over skipped ones.
        const isFiller =
          type.segments.at(-1) === "PhantomData" ||
          (!writes && entriesOf(field, "serde").some(({ name }) => name === "default"));
        if (isSkipped(own) || (options.has("transparent") && all.length > 1 && isFiller)) return [];
        const module = adapter ?? adapterOf(own);
        const name = textOf(own.get("rename")) ?? renamed(ident, "field", rule);
        return [{ name, schema: module ? around.schemaWith(module, type) : around.schemaOf(type), field }];
      });
    });

    const docs = fields.map(({ field }) => ({ text: field.doc, members: [] }));
    const isNewtype = !isNamed && all.length === 1;
    if (adapter && !isNewtype)
      throw new Refusal(
        adapter,
        "the bytes of a variant with an adapter cannot be told",
        `for \`${item.name}\`, ${SUPPLY}`,
      );
    if (isNewtype && !fields.length && owner === item)
      throw new Refusal(list, "serde ignores skip on a newtype's field", "remove it");
    if (isNewtype || options.has("transparent")) return { body: fields[0]?.schema ?? null, docs: [] };
    return { body: isNamed ? byName(fields, list) : fields.map(({ schema }) => schema), docs };
  }

  function enumeration(all: Annotated[]): Definition {
    /** The writer counts such a variant and the reader does not, so they disagree on each one after it. */
    let gap: Meta | undefined;
    const variants = all.flatMap((variant) => {
      const ident = variant.syntax.children[0].identifier;
      return around.inside(ident, () => {
        const own = serdeOptions(variant, "variant");
        if (gap && !own.has("skip")) {
          throw new Refusal(
            gap.at,
            `a variant with #[serde(${gap.name})] before others makes Rust misread those`,
            "move it to the end",
          );
        }
        gap ??= own.get("skip") ?? own.get("skip_deserializing");
        if (own.has("skip") || (own.has("skip_serializing") && own.has("skip_deserializing"))) return [];
        const { body, docs } = membersOf(
          variant,
          own.get("rename_all") ?? options.get("rename_all_fields"),
          adapterOf(own),
        );
        const name = textOf(own.get("rename")) ?? renamed(ident, "variant", options.get("rename_all"));
        return [{ name, schema: body, docs: { text: variant.doc, members: docs } }];
      });
    });
    return {
      schema: p.enum(byName(variants, item.syntax)),
      docs: { text: item.doc, members: variants.map(({ docs }) => docs) },
    };
  }

  const proxy = eitherWay(options.get("into"), options.get("from") ?? options.get("try_from"), (type) => type);
  if (proxy) return alone(around.schemaOf(proxy));
  if (repr) {
    const given = entriesOf(item, "repr").find(({ name }) => primitive(name));
    if (given?.doubt) throw given.doubt;
    const integer = given && primitive(given.name);
    if (!integer) throw new Refusal(item.syntax, "serde_repr needs an integer type", "add one, as in #[repr(u8)]");
    return alone(integer);
  }
  const variants = variantsOf(item);
  if (variants) return enumeration(variants);
  const { body, docs } = membersOf(item, options.get("rename_all"));
  if (options.has("transparent") && body) return alone(body as p.Schema);
  return { schema: p.struct(body), docs: { text: item.doc, members: docs } };
}

function byName<T>(members: { name: string; schema: T }[], at: Syntax): Record<string, T> {
  const names = new Set<string>();
  for (const { name } of members) {
    if (names.has(name)) throw new Refusal(at, `two members are both named \`${name}\``, "rename one");
    names.add(name);
  }
  return Object.fromEntries(members.map(({ name, schema }) => [name, schema]));
}

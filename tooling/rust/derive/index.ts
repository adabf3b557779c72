// The schema of one struct or enum, as serde's derive would write it.

import * as p from "../../../bindings/index.js";
import { entriesOf } from "../attributes.js";
import { primitive } from "../built-in.js";
import type { Item } from "../crate.js";
import { variantsOf } from "../members.js";
import type { Meta } from "../meta.js";
import { Refusal } from "../refusal.js";
import type { Direction } from "../serde.js";
import { Syntax } from "../syntax.js";
import { Context, type Definition, type Surroundings } from "./context.js";
import { membersOf } from "./fields.js";
import { enumeration } from "./variants.js";

export function define(item: Item, around: Surroundings): Definition {
  const context = new Context(item, around);
  const converted = around.derived.repr ? undefined : proxy(context);
  return converted ? alone(item, converted) : asWritten(context);
}

/** For a type that is sent as some other, and so has no members of its own. */
function alone({ doc }: Item, schema: p.Schema): Definition {
  return { schema, docs: { text: doc, members: [] } };
}

/** The schema of the type that `from`, `try_from` or `into` names. */
function proxy(context: Context): p.Schema | undefined {
  const { around, options, directions } = context;
  const optionFor = (direction: Direction): Meta | undefined =>
    direction === "serialize" ? options.get("into") : (options.get("from") ?? options.get("try_from"));
  const given = directions.map(optionFor).find((meta) => meta);
  return (
    given &&
    context.eitherWay(given, (direction) => {
      const meta = optionFor(direction);
      return meta ? around.schemaOf(Syntax.ofType(meta.value ?? "", meta.at.place)) : asWritten(context).schema;
    })
  );
}

function asWritten(context: Context): Definition {
  const { item, around, options, unknownFields } = context;
  if (around.derived.repr) {
    const given = entriesOf(item, "repr").find(({ name }) => primitive(name));
    if (given?.doubt) throw given.doubt;
    const integer = given && primitive(given.name);
    if (!integer) throw new Refusal(item.syntax, "serde_repr needs an integer type", "add one, as in #[repr(u8)]");
    return { ...alone(item, integer), isDiscriminant: true };
  }
  const variants = variantsOf(item, ({ syntax, awaits }, name) =>
    context.warnOfAbsent(syntax, `the variant \`${item.name}::${name}\``, awaits),
  );
  if (variants) return enumeration(context, variants);
  const tag = options.get("tag");
  if (tag) {
    const cause = "#[serde(tag)] on a struct adds a field that holds the struct's name, which no schema describes";
    throw new Refusal(tag.at, cause, `remove it, or ${context.supply}`);
  }
  const { body, docs, sent } = membersOf(context, item, [options.get("rename_all")]);
  if (options.has("transparent") && body) return { ...alone(item, body as p.Schema), sent };
  const schema = p.struct(body, sent.form === "named" ? { unknownFields } : {});
  return { schema, docs: { text: item.doc, members: docs }, sent };
}

// A struct or enum as `derive(Schema)` describes it, which is what its postcard-rpc keys hash. Of
// serde's attributes that derive sees only `rename`, and it keeps the `r#` of a raw identifier.

import * as p from "../../../bindings/index.js";
import type { Body } from "../../../bindings/schema/types.js";
import type { Annotated } from "../attributes.js";
import type { Item } from "../crate.js";
import { fieldsOf, variantsOf } from "../members.js";
import type { Syntax } from "../syntax.js";

export function defineForKeys(item: Item, schemaOf: (type: Syntax) => p.Schema, seesRename: boolean): p.Schema {
  const nameOf = (member: Annotated, ident = ""): string => (seesRename ? renameOf(member) : undefined) ?? ident;

  function bodyOf(owner: Annotated): Body {
    const list = fieldsOf(owner);
    if (!list) return null;
    const members = list.fields.map((field): [string, p.Schema] => [
      nameOf(field, field.ident?.text),
      schemaOf(field.type),
    ]);
    if (list.isNamed) return Object.fromEntries(members);
    return members.length === 1 ? members[0][1] : members.map(([, schema]) => schema);
  }

  const variants = variantsOf(item);
  if (!variants) return p.struct(bodyOf(item));
  return p.enum(
    Object.fromEntries(variants.map((variant) => [nameOf(variant, variant.syntax.children[0].text), bodyOf(variant)])),
  );
}

function renameOf({ attributes }: Annotated): string | undefined {
  // The derive gives up on an attribute at the first other entry that has a value.
  const firsts = attributes
    .filter(({ name }) => name === "serde")
    .map(({ list }) => list.find((meta) => meta.value !== undefined || meta.list.length));
  return firsts.find((meta) => meta?.name === "rename")?.value;
}

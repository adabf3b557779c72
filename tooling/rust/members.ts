// The fields and variants of a definition that its `cfg` conditions leave in.

import { type Annotated, annotated } from "./attributes.js";
import { Refusal, type Syntax } from "./syntax.js";

export interface Field extends Annotated {
  ident: Syntax | undefined;
  type: Syntax;
}

/** `undefined` for a unit struct or variant. */
export function fieldsOf(owner: Annotated): { at: Syntax; isNamed: boolean; fields: Field[] } | undefined {
  const at = owner.syntax.child("FieldDeclarationList", "OrderedFieldDeclarationList");
  if (!at) return undefined;
  const isNamed = at.kind === "FieldDeclarationList";
  const fields = switchedOn(annotated(at, owner.configuration, (kind) => /^[A-Z]/.test(kind) && kind !== "Vis")).map(
    (field) => ({
      ...field,
      ident: field.syntax.child("FieldIdentifier"),
      type: (isNamed && field.syntax.after(":")) || field.syntax,
    }),
  );
  return { at, isNamed, fields };
}

/** `undefined` for a struct. */
export function variantsOf({ syntax, configuration }: Annotated): Annotated[] | undefined {
  const list = syntax.child("EnumVariantList");
  return list && switchedOn(annotated(list, configuration, (kind) => kind === "EnumVariant"));
}

function switchedOn(members: Annotated[]): Annotated[] {
  for (const { enabled } of members) if (enabled instanceof Refusal) throw enabled;
  return members.filter(({ enabled }) => enabled);
}

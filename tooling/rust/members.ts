// The fields and variants of a definition that its `cfg` conditions leave in.

import { type Annotated, annotated } from "./attributes.js";
import { Refusal } from "./refusal.js";
import type { Syntax } from "./syntax.js";

export interface Field extends Annotated {
  ident: Syntax | undefined;
  type: Syntax;
}

/** Is told of a member that is left out for want of some features. */
export type OnAbsent = (member: Annotated, name: string) => void;

/** `undefined` for a unit struct or variant. */
export function fieldsOf(
  owner: Annotated,
  onAbsent?: OnAbsent,
): { at: Syntax; isNamed: boolean; fields: Field[] } | undefined {
  const at = owner.syntax.child("FieldDeclarationList", "OrderedFieldDeclarationList");
  if (!at) return undefined;
  const isNamed = at.kind === "FieldDeclarationList";
  const all = annotated(at, owner.configuration, (kind) => /^[A-Z]/.test(kind) && kind !== "Vis").map((field) => ({
    ...field,
    ident: field.syntax.child("FieldIdentifier"),
    type: (isNamed && field.syntax.after(":")) || field.syntax,
  }));
  return { at, isNamed, fields: switchedOn(all, ({ ident }, index) => ident?.identifier ?? String(index), onAbsent) };
}

/** `undefined` for a struct. */
export function variantsOf({ syntax, configuration }: Annotated, onAbsent?: OnAbsent): Annotated[] | undefined {
  const list = syntax.child("EnumVariantList");
  const all = list && annotated(list, configuration, (kind) => kind === "EnumVariant");
  return all && switchedOn(all, (variant) => variant.syntax.children[0].identifier, onAbsent);
}

function switchedOn<T extends Annotated>(
  members: T[],
  nameOf: (member: T, index: number) => string,
  onAbsent?: OnAbsent,
): T[] {
  for (const [index, member] of members.entries()) {
    if (member.enabled instanceof Refusal) throw member.enabled;
    if (!member.enabled && member.awaits.length) onAbsent?.(member, nameOf(member, index));
  }
  return members.filter(({ enabled }) => enabled);
}

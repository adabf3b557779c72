// Random edits of a schema in the terms of model.ts, and what they leave of a value's meaning.

import { isNullable, membersOf, resolve } from "./model.js";

const LEAVES = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "u128", "f32", "f64", "bool", "char", "string", "bytes"];
const WIDER = { u8: "u16", u16: "u32", u32: "u64", u64: "u128", i16: "i32", i32: "i64", i64: "i128", char: "string" };

/** Every `[parent, key]` at which a type stands, and every list of members. */
function placesIn(parent, key, places = { types: [], lists: [] }) {
  const type = parent[key];
  if (!type.ref) places.types.push([parent, key]);
  const inBody = (body) => {
    for (const own of ["inner", "item", "key", "value"]) if (body[own]) placesIn(body, own, places);
    for (const index of body.items?.keys() ?? []) placesIn(body.items, index, places);
    for (const field of body.fields ?? []) placesIn(field, "type", places);
    for (const own of ["items", "fields", "variants"]) if (body[own]) places.lists.push([own, body[own]]);
  };
  if (typeof type === "object") [type, ...(type.variants ?? [])].forEach(inBody);
  return places;
}

/** A copy with one change. A field or a variant keeps its name unless it is renamed, and no name is used again. */
export function edited(random, schema, serial) {
  const copy = JSON.parse(JSON.stringify(schema));
  const { types, lists } = copy.types ? placesIn(copy.types, "Self") : placesIn(copy, "root");
  // A wrapper around a recursive type as a whole may give that very type again.
  if (copy.types && types.length > 1) types.shift();
  const name = `new${serial}`;
  if (!lists.length || random.oneIn(3)) {
    const [parent, key] = random.pick(types);
    const type = parent[key];
    const full = typeof type === "string" ? { kind: type } : type;
    const mayBound = ["string", "bytes", "seq", "map"].includes(full.kind);
    parent[key] = random.pick([
      () => (typeof type === "string" && type !== "unit" ? random.pick(LEAVES) : { kind: "seq", item: type }),
      () => WIDER[type] ?? { kind: "struct", inner: type },
      () => (mayBound ? { ...full, max: random.pick([2, 5, 2000]) } : { kind: "option", inner: type }),
      () => ({ kind: "struct", fields: [{ name, type, isWrapper: true }] }),
    ])();
    return copy;
  }
  const [kind, list] = random.pick(lists);
  const type = random.oneIn(2) ? { kind: "option", inner: "u16" } : random.pick(LEAVES);
  const member = { items: type, fields: { name, type }, variants: random.oneIn(2) ? { name } : { name, inner: type } }[
    kind
  ];
  const at = () => random.between(0, Math.max(list.length - 1, 0));
  // A member of a tuple is known by its place alone, so one cannot be said to move.
  const edits = [() => list.push(member), () => list.push(member), () => list.length > 1 && list.pop()];
  if (kind !== "items" && list.length) {
    edits.push(
      () => list.splice(at(), 0, member),
      () => list.length > 1 && list.splice(at(), 1),
      () => list.splice(at(), 0, ...list.splice(at(), 1)),
      () => {
        const renamed = list[at()];
        [renamed.was, renamed.name] = [renamed.name, name];
      },
    );
  }
  random.pick(edits)();
  return copy;
}

/** Without what `edited` notes for `meaningOf`, and without views, which an edit may not suit. */
export function storable(schema) {
  return JSON.parse(
    JSON.stringify(schema, (key, value) => (["was", "isWrapper", "view"].includes(key) ? undefined : value)),
  );
}

/** Each leaf of a decoded value, by a path of the names that its members first had. Wrappers and new members are passed over. */
export function meaningOf(schema, value, of = schema.root, path = "", leaves = new Map()) {
  const type = resolve(schema, of);
  const part = (inner, item, step) => meaningOf(schema, item, inner, path + step, leaves);
  const body = (form, whole, step = "") => {
    const isWrapper = form.fields?.length === 1 && form.fields[0].isWrapper;
    for (const [index, member] of membersOf(form).entries()) {
      const { name, was = name } = form.fields?.[index] ?? { name: index };
      part(member, form.inner ? whole : whole[name], step + (form.inner || isWrapper ? "" : `/${JSON.stringify(was)}`));
    }
  };
  if (type.kind === "struct" || type.kind === "tuple") {
    body(type, value);
  } else if (type.kind === "enum") {
    const variant = type.variants.find(({ name }) => name === value.tag);
    leaves.set(path, `variant ${variant.was ?? variant.name}`);
    body(variant, value.value, ":");
  } else if (type.kind === "option") {
    leaves.set(path, value === null ? "None" : "Some");
    if (value !== null) part(type.inner, isNullable(schema, type.inner) ? value.some : value, "?");
  } else if (type.kind === "map") {
    leaves.set(path, value.size);
    for (const [index, [key, item]] of [...value].entries()) {
      part(type.key, key, `/${index}k`);
      part(type.value, item, `/${index}v`);
    }
  } else if (type.item || type.kind === "bytes") {
    if (type.kind !== "array") leaves.set(path, value.length);
    for (const [index, item] of [...value].entries()) part(type.item ?? "u8", item, `/${index}`);
  } else if (type.kind !== "unit") {
    leaves.set(path, typeof value === "string" ? JSON.stringify(value) : String(value));
  }
  return leaves;
}

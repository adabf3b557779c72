// Types and values in terms that both languages read.
//
// A type is schema JSON. A value is: a decimal string for an integer or a float's bits; hex for
// bytes; `[]` or `[value]` for an option; an array of members for a seq, array, tuple or struct of
// any form; an array of pairs for a map; and `[index, members]` for an enum.

import * as p from "postcard-wasm";

export function resolve(schema, type) {
  if (type.ref) return resolve(schema, schema.types[type.ref]);
  return typeof type === "string" ? { kind: type } : type;
}

export function membersOf(body) {
  return body.inner ? [body.inner] : (body.items ?? body.fields?.map((field) => field.type) ?? []);
}

export const bitsOf = (kind) => Number(kind.slice(1)) || 64;

export function isNullable(schema, of) {
  const type = resolve(schema, of);
  if (type.kind !== "struct") return type.kind === "unit" || type.kind === "option";
  return type.inner ? isNullable(schema, type.inner) : !type.items && !type.fields;
}

function typedArrayOf(kind) {
  const bits = bitsOf(kind);
  const stem = { f: "Float", i: "Int", u: "Uint" }[kind[0]];
  return globalThis[`${bits === 64 && kind[0] !== "f" ? "Big" : ""}${stem}${bits}Array`];
}

/** The JavaScript value that the docs promise. */
export function toJs(schema, value, of = schema.root) {
  const type = resolve(schema, of);
  const part = (inner, type) => toJs(schema, inner, type);
  const body = (form, values) => {
    const members = membersOf(form).map((member, index) => part(values[index], member));
    if (form.fields) return Object.fromEntries(form.fields.map(({ name }, index) => [name, members[index]]));
    return form.items ? members : (members[0] ?? null);
  };
  switch (type.kind) {
    case "unit":
    case "bool":
    case "char":
    case "string":
      return value;
    case "bytes":
      return new Uint8Array(Buffer.from(value, "hex"));
    case "f32":
      return new Float32Array(Uint32Array.of(Number(value)).buffer)[0];
    case "f64":
      return new Float64Array(BigUint64Array.of(BigInt(value)).buffer)[0];
    case "option":
      if (!value.length) return null;
      return isNullable(schema, type.inner) ? { some: part(value[0], type.inner) } : part(value[0], type.inner);
    case "seq":
    case "array": {
      const { kind } = resolve(schema, type.item);
      // A typed array keeps a NaN's bits, which a number may not.
      if (type.view && kind === "f32") return new Float32Array(Uint32Array.from(value).buffer);
      if (type.view && kind === "f64") return new Float64Array(BigUint64Array.from(value).buffer);
      const items = value.map((item) => part(item, type.item));
      return type.view ? typedArrayOf(kind).from(items) : items;
    }
    case "map": {
      const pairs = value.map(([key, item]) => [part(key, type.key), part(item, type.value)]);
      return type.view ? Object.fromEntries(pairs) : new Map(pairs);
    }
    case "tuple":
    case "struct":
      return body(type, value);
    case "enum": {
      const { name, ...form } = type.variants[value[0]];
      if (type.view) return name;
      return Object.keys(form).length ? { tag: name, value: body(form, value[1]) } : { tag: name };
    }
    default:
      return bitsOf(type.kind) > 32 ? BigInt(value) : Number(value);
  }
}

export function optionsOf({ cobs, crc }) {
  if (!crc) return { cobs };
  const constants = { ...p };
  const words = crc.name
    ? constants[crc.name]
    : { poly: BigInt(crc.poly), init: BigInt(crc.init), xorout: BigInt(crc.xorout) };
  return { cobs, crc: { ...crc, ...words } };
}

// The members and statements of each kind of container.

import { block, indent } from "../names.js";
import { type Body, counter, type Form, member, NOTHING } from "./form.js";
import { memberNames } from "./names.js";
import { comment } from "./syntax.js";

export interface Field {
  name: string;
  form: Form;
  doc: string | undefined;
}

/** A struct that is declared where it is used. */
export function inPlace({ members, ...body }: Body): Form {
  if (!body.size) return NOTHING;
  return { ...body, nesting: body.nesting + 1, declare: (name) => block("struct", members, ` ${name};`) };
}

export function record(fields: Field[]): Body {
  const names = memberNames(fields);
  const forms = fields.map(({ form }) => form);
  return {
    ...around(forms, 0),
    members: declarations(fields, names),
    put: (value, depth) => forms.flatMap((form, i) => form.put(member(value, names[i]), depth)),
    get: (value, depth) => forms.flatMap((form, i) => form.get(member(value, names[i]), depth)),
  };
}

export function option(inner: Form): Body {
  const ifSome = (value: string, lines: string[]): string[] => under(`if (${member(value, "some")})`, lines);
  return {
    ...around([inner], 1),
    members: ["bool some;", ...inner.declare("value")],
    put: (value, depth) => [
      `postcard_put_u8(out, ${member(value, "some")});`,
      ...ifSome(value, inner.put(member(value, "value"), depth)),
    ],
    get: (value, depth) => [
      `${member(value, "some")} = postcard_get_flag(in, POSTCARD_BAD_OPTION);`,
      ...ifSome(value, inner.get(member(value, "value"), depth)),
    ],
  };
}

export function array(item: Form, length: number): Form {
  if (!item.size || !length) return NOTHING;
  const each = (way: "put" | "get") => (value: string, depth: number) =>
    loop(`${length}`, depth, item[way](`${value}[${counter(depth)}]`, depth + 1));
  return {
    ...item,
    size: item.size * length,
    declare: (name) => item.declare(`${name.startsWith("*") ? `(${name})` : name}[${length}]`),
    put: each("put"),
    get: each("get"),
  };
}

/** A seq or a map. Without a `max`, the caller supplies room for its items, unless they hold nothing. */
export function list(item: Form, max: number | undefined): Body {
  const isSupplied = max === undefined && item.size > 0;
  const stored = max === 0 ? NOTHING : item;
  const itemAt = (value: string, depth: number): string => `${member(value, "items")}[${counter(depth)}]`;
  return {
    ...around([stored], 2),
    size: 2 + (max ?? 0) * item.size,
    hasStorage: isSupplied || stored.hasStorage,
    members: isSupplied
      ? ["size_t length;", ...item.declare("*items"), "size_t capacity;"]
      : ["size_t length;", ...stored.declare(`items[${max}]`)],
    put(value, depth) {
      const length = member(value, "length");
      return [
        `postcard_put_count(out, ${length}, ${max ?? "SIZE_MAX"});`,
        ...loop(`${length} && !out->status`, depth, stored.put(itemAt(value, depth), depth + 1)),
      ];
    },
    get(value, depth) {
      const length = member(value, "length");
      return [
        `${length} = postcard_get_count(in, ${isSupplied ? member(value, "capacity") : (max ?? "SIZE_MAX")});`,
        ...loop(`${length} && !in->status`, depth, stored.get(itemAt(value, depth), depth + 1)),
      ];
    },
  };
}

/** `tags` are the constants of the type `tagType`. An unknown index is the variant `other`, if there is one. */
export function enumeration(variants: Field[], tagType: string, tags: string[], other: number | undefined): Body {
  const names = memberNames(variants);
  const forms = variants.map(({ form }) => form);
  const body = around(forms, 1);
  const values = declarations(
    variants.map((variant) => ({ ...variant, doc: undefined })),
    names,
  );
  const cases = (way: "put" | "get", value: string, depth: number): string[] => {
    const lines = forms.flatMap((form, i) => {
      const statements = form[way](member(value, `as.${names[i]}`), depth);
      return statements.length ? [`case ${tags[i]}:`, ...indent([...statements, "break;"])] : [];
    });
    return lines.length ? block(`switch (${member(value, "tag")})`, [...lines, "default:", "  break;"]) : [];
  };
  const count = variants.length;
  return {
    ...body,
    size: body.hasStorage ? body.size : forms.reduce((most, { size }) => Math.max(most, 1 + size), 1),
    members: [
      `${tagType} tag;`,
      ...(body.hasStorage ? ["/* Not a union, since one variant would overwrite the items of another. */"] : []),
      ...(values.length ? block(body.hasStorage ? "struct" : "union", values, " as;") : []),
    ],
    put: (value, depth) => [
      `postcard_put_variant(out, (uint32_t)${member(value, "tag")}, ${count});`,
      ...cases("put", value, depth),
    ],
    get: (value, depth) => [
      ...(other === undefined
        ? [`${member(value, "tag")} = (${tagType})postcard_get_variant(in, ${count});`]
        : [
            "uint64_t index = postcard_get_unsigned(in, 32);",
            `${member(value, "tag")} = index < ${count} ? (${tagType})index : ${tags[other]};`,
          ]),
      ...cases("get", value, depth),
    ],
  };
}

/** The facts of a struct that holds these parts, and `size` bytes of its own. */
function around(parts: Form[], size: number): Omit<Form, "declare" | "put" | "get"> {
  return {
    size: parts.reduce((sum, part) => sum + part.size, size),
    hasStorage: parts.some((part) => part.hasStorage),
    nesting: parts.reduce((most, part) => Math.max(most, part.nesting), 0),
    weight: parts.reduce((sum, part) => sum + part.weight, 1),
  };
}

function declarations(fields: Field[], names: string[]): string[] {
  return fields.flatMap(({ form, doc }, i) => (form.size ? [...comment(doc), ...form.declare(names[i])] : []));
}

function loop(limit: string, depth: number, lines: string[]): string[] {
  const i = counter(depth);
  return under(`for (size_t ${i} = 0; ${i} < ${limit}; ${i}++)`, lines);
}

function under(head: string, lines: string[]): string[] {
  return lines.length ? block(head, lines) : [];
}

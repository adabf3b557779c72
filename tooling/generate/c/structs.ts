// The structs that have a name, each with a function that writes it and one that reads it.

import { badSchema } from "../../../bindings/errors.js";
import type { Origin } from "../../origin.js";
import type { Compound, CompoundOf, Layout, Layouts, Member } from "../layout.js";
import { block, Identifiers } from "../names.js";
import { array, enumeration, type Field, inPlace, list, option, record } from "./containers.js";
import { type Body, type Form, NOTHING, SELF, typed } from "./form.js";
import { BOOL, borrowed, bounded, CHAR, number, wideInteger } from "./leaves.js";
import { asciiStemOf, type Scope } from "./names.js";
import { comment, integerConstants } from "./syntax.js";

export interface Definition {
  name: string;
  /** What a program uses. */
  types: string;
  /** `Name_put` and `Name_get`. */
  functions: string;
  hasStorage: boolean;
  compound?: Compound;
}

/** A struct with more inside it than these gets a name. That keeps it readable, and a shared one is written once. */
const MAX_NESTING = 3;
const MAX_WEIGHT = 32;

/** Each comes after those that it uses. */
export function defineStructs({ compounds, messages }: Layouts, scope: Scope): Definition[] {
  const definitions: Definition[] = [];
  const forms = new Map<Layout, Form>();
  const supplied = new Set(compounds.flatMap(suppliedItemOf));
  const payloads = new Set(
    compounds.flatMap((each) => (each.kind === "enum" ? each.members.map(({ layout }) => layout) : [])),
  );
  const numbered = new Set<Origin["discriminants"]>();
  const numberedNames = new Identifiers("");

  function formOf(layout: Layout): Form {
    switch (layout.kind) {
      case "unit":
        return NOTHING;
      case "bool":
        return BOOL;
      case "char":
        return CHAR;
      case "number":
        defineDiscriminants(layout.origin);
        return number(layout.type, layout.order);
      case "string":
      case "bytes":
      case "rest":
        return layout.max === undefined ? borrowed(layout.kind) : inPlace(bounded(layout.kind, layout.max));
      case "recur":
        throw badSchema(
          `${layout.name} contains itself, which C cannot lay out without a heap; keep its parts in a bounded Vec and link them by index, or leave it out with --skip`,
        );
      default:
        return forms.get(layout) as Form;
    }
  }

  function fields(members: Member[]): Field[] {
    return members.map(({ name, layout, doc }) => ({ name, form: formOf(layout), doc }));
  }

  function make(compound: Compound): Form {
    switch (compound.kind) {
      case "wide":
        return wideInteger(compound.type, compound.order);
      case "option":
        return place(compound, option(formOf(compound.inner)));
      case "list": {
        const item = itemOf(compound);
        return compound.length === undefined ? place(compound, list(item, compound.max)) : array(item, compound.length);
      }
      case "record":
        return place(compound, record(fields(compound.members)));
      case "enum":
        return defineEnum(compound);
    }
  }

  function nameOf(compound: Compound): string {
    if (messages.has(compound)) return compound.name;
    // The variant's own name is that of its tag.
    return scope.type(payloads.has(compound) && !compound.isNamed ? `${compound.name}_value` : compound.name);
  }

  function place(compound: Compound, body: Body): Form {
    const isSmall = body.nesting < MAX_NESTING && body.weight <= MAX_WEIGHT;
    const needsName = compound.isNamed || supplied.has(compound) || !isSmall;
    if (!messages.has(compound) && !(needsName && body.size)) return inPlace(body);
    return define(nameOf(compound), body, compound);
  }

  /** The caller must be able to declare the items that it supplies, and a bounded string has no name otherwise. */
  function itemOf({ name, item }: CompoundOf<"list">): Form {
    const isSpan = item.kind === "string" || item.kind === "bytes";
    if (!isSpan || item.max === undefined || !supplied.has(item)) return formOf(item);
    return define(scope.type(`${name}_item`), bounded(item.kind, item.max));
  }

  function defineEnum(compound: CompoundOf<"enum">): Form {
    const { members, other } = compound;
    const variants = fields(members);
    const name = nameOf(compound);
    const tags = members.map((variant) => scope.constant(`${name}_${variant.name}`));
    const lines = members.flatMap(({ doc }, i) => [...comment(doc), `${tags[i]}${i + 1 < tags.length ? "," : ""}`]);
    // C has no enum without a constant.
    const tagType = tags.length
      ? block(`typedef enum ${name}_tag`, lines, ` ${name}_tag;`)
      : [`typedef uint8_t ${name}_tag;`];
    return define(name, enumeration(variants, `${name}_tag`, tags, other), compound, [...tagType, ""]);
  }

  function define(name: string, body: Body, compound?: Compound, before: string[] = []): Form {
    if (body.size >= 2 ** 30) throw badSchema(`a value of ${name} would not fit in memory; lower its bounds`);
    const members = body.size ? elaborated(body.members) : ["/* C has no empty struct. */", "uint8_t unused;"];
    const spell = (way: "put" | "get", cursor: string, parameters: string): string[] => {
      const statements = body.size ? body[way](SELF, 0) : [`(void)${cursor};`, "(void)value;"];
      return block(`static inline void ${name}_${way}(${parameters})`, statements);
    };
    definitions.push({
      name,
      types: [...before, ...comment(compound?.doc), ...block(`typedef struct ${name}`, members, ` ${name};`)].join(
        "\n",
      ),
      functions: [
        ...spell("put", "out", `postcard_writer *out, const ${name} *value`),
        "",
        ...spell("get", "in", `postcard_reader *in, ${name} *value`),
      ].join("\n"),
      hasStorage: body.hasStorage,
      ...(compound && { compound }),
    });
    if (!body.size) return NOTHING;
    const put = (value: string): string => `${name}_put(out, &${value});`;
    return { ...typed(name, body.size, put, (value) => `${name}_get(in, &${value});`), hasStorage: body.hasStorage };
  }

  /** An enum that serde sends as a number is one in C too, with a constant for each variant. */
  function defineDiscriminants({ distinctName, docs, discriminants }: Origin): void {
    if (!distinctName || !discriminants?.size || numbered.has(discriminants)) return;
    numbered.add(discriminants);
    const name = numberedNames.claim(asciiStemOf(distinctName));
    const values = Array.from(discriminants, ([variant, value]) => ({
      name: scope.constant(`${name}_${variant}`),
      value,
    }));
    const types = [...comment(docs?.text), ...integerConstants(values)].join("\n");
    definitions.push({ name: `${name}_VALUES`, types, functions: "", hasStorage: false });
  }

  for (const compound of compounds) forms.set(compound, make(compound));
  return definitions;
}

/** What the items of an unbounded seq or map are, inside any arrays. */
function suppliedItemOf(compound: Compound): Layout[] {
  if (compound.kind !== "list" || (compound.length ?? compound.max) !== undefined) return [];
  let item = compound.item;
  while (item.kind === "list" && item.length !== undefined) item = item.item;
  return [item];
}

/** C++ refuses `Config Config;`, where a member hides a type that is in use. It takes `struct Config Config;`. */
function elaborated(lines: string[]): string[] {
  const declaration = /^( *)(\w+|\}) \(?\*?(\w+)/;
  const members = new Set(lines.map((line) => declaration.exec(line)?.[3]));
  return lines.map((line) => {
    const [, indent, type] = declaration.exec(line) ?? [];
    const isTag = line === `${type} tag;` && type.endsWith("_tag");
    return type && members.has(type) && !isTag ? `${indent}struct ${line.trimStart()}` : line;
  });
}

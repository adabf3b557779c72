// What serde's attributes ask for, and which of those no schema can describe.

import { type Annotated, entriesOf } from "./attributes.js";
import type { Meta } from "./meta.js";
import { Refusal, SUPPLY } from "./refusal.js";

/** These change nothing that is written, so a condition on one that cannot be decided refuses no type. */
const FOR_READING = [
  "alias",
  "borrow",
  "bound",
  "crate",
  "default",
  "deny_unknown_fields",
  "expecting",
  "getter",
  "other",
  "remote",
];

const OF_MEMBERS = [
  "rename",
  "skip",
  "skip_serializing",
  "skip_deserializing",
  "with",
  "serialize_with",
  "deserialize_with",
];

const UNDERSTOOD = {
  type: ["rename", "rename_all", "rename_all_fields", "transparent", "from", "try_from", "into", "tag", "content"],
  variant: [...OF_MEMBERS, "rename_all"],
  field: [...OF_MEMBERS, "skip_serializing_if"],
};

/** The reasons hold for every format. */
const IMPOSSIBLE = new Map([
  ["flatten", "its fields lie among the struct's own, which no schema describes"],
  ["untagged", "the bytes do not say which variant they hold"],
]);

export type Direction = "serialize" | "deserialize";

export type Options = Map<string, Meta>;

export function serdeOptions(owner: Annotated, place: keyof typeof UNDERSTOOD, typeName = "TYPE"): Options {
  // With arguments, this macro adds serde attributes of its own.
  const macro = owner.attributes.find(({ name, list }) => name === "serde_as" && list.length);
  if (macro)
    throw new Refusal(
      macro.at,
      `the bytes that #[${macro.name}] gives are not known`,
      `for the type that has it, ${SUPPLY}`,
    );

  const options: Options = new Map();
  for (const meta of entriesOf(owner, "serde")) {
    const { name, at, doubt } = meta;
    if (FOR_READING.includes(name)) continue;
    if (doubt) throw doubt;
    if (IMPOSSIBLE.has(name)) {
      const remedy = `for postcard, remove it; for another format, read the type as p.any, with --assume ${typeName}=p.any or in \`types\``;
      throw new Refusal(at, `#[serde(${name})]: ${IMPOSSIBLE.get(name)}`, remedy);
    }
    if (!UNDERSTOOD[place].includes(name))
      throw new Refusal(at, `#[serde(${name})]: it is not known on a ${place}`, `for the type, ${SUPPLY}`);
    // Each direction of a name may have an attribute of its own.
    options.set(name, { ...meta, list: [...(options.get(name)?.list ?? []), ...meta.list] });
  }
  return options;
}

/** The text of `name = "..."`, or of `name(serialize = "...")`. */
function textOf(meta: Meta | undefined, direction: Direction): string | undefined {
  return meta?.value ?? meta?.list.find(({ name }) => name === direction)?.value;
}

/** A member's name in one direction. Of the `rename_all` rules, the first that has that direction holds. */
export function nameIn(
  direction: Direction,
  ident: string,
  place: "field" | "variant",
  own: Options,
  rules: (Meta | undefined)[],
): string {
  const rule = rules.find((each) => textOf(each, direction) !== undefined);
  return (
    textOf(own.get("rename"), direction) ??
    (rule ? renamed(ident, place, textOf(rule, direction) as string, rule) : ident)
  );
}

/** Applies a `rename_all` rule, as serde does: a field starts in snake case, and a variant in Pascal case. */
function renamed(name: string, place: "field" | "variant", style: string, rule: Meta): string {
  const lower = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const upper = (text: string): string => text.replace(/[a-z]/g, (letter) => letter.toUpperCase());
  const snake = place === "field" ? name : lower(name.replace(/(?!^)\p{Lu}/gu, "_$&"));
  const pascal = place === "variant" ? name : name.replace(/(?:^_*|_+)(.?)/gu, (_, letter) => upper(letter));
  const styles: Record<string, string> = {
    lowercase: place === "field" ? name : lower(name),
    UPPERCASE: upper(name),
    PascalCase: pascal,
    camelCase: lower(pascal.slice(0, 1)) + pascal.slice(1),
    snake_case: snake,
    SCREAMING_SNAKE_CASE: upper(snake),
    "kebab-case": snake.replaceAll("_", "-"),
    "SCREAMING-KEBAB-CASE": upper(snake).replaceAll("_", "-"),
  };
  if (!Object.hasOwn(styles, style))
    throw new Refusal(rule.at, `serde has no style \`${style}\``, `use one of ${Object.keys(styles).join(", ")}`);
  return styles[style];
}

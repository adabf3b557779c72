// What serde's attributes ask for, and which of those postcard can carry.

import { type Annotated, entriesOf, type Meta } from "./attributes.js";
import { Refusal } from "./syntax.js";

/** These change neither the bytes nor the names that are written. Some change which MessagePack Rust reads. */
const HARMLESS = [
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

const UNDERSTOOD = {
  type: ["rename", "rename_all", "rename_all_fields", "transparent", "from", "try_from", "into"],
  variant: [
    "rename",
    "rename_all",
    "skip",
    "skip_serializing",
    "skip_deserializing",
    "with",
    "serialize_with",
    "deserialize_with",
  ],
  field: ["rename", "skip", "skip_serializing", "skip_deserializing", "with", "serialize_with", "deserialize_with"],
};

const UNTAGGED = ["postcard cannot read an enum back unless its index comes first", "remove it"];
const IMPOSSIBLE = new Map([
  [
    "flatten",
    ["postcard cannot write a flattened field", "remove it; a nested struct has the same bytes as its fields"],
  ],
  [
    "skip_serializing_if",
    ["postcard leaves the field out with no marker, so a reader misreads", "remove it; None is one byte"],
  ],
  ["untagged", UNTAGGED],
  ["tag", UNTAGGED],
  ["content", UNTAGGED],
]);

export const SUPPLY = "supply its schema with --assume, or in `types`";

export type Options = Map<string, Meta>;

export function serdeOptions(owner: Annotated, place: keyof typeof UNDERSTOOD): Options {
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
    if (HARMLESS.includes(name)) continue;
    if (doubt) throw doubt;
    if (!UNDERSTOOD[place].includes(name)) {
      const [cause, remedy] = IMPOSSIBLE.get(name) ?? [`it is not known on a ${place}`, `for the type, ${SUPPLY}`];
      throw new Refusal(at, `#[serde(${name})]: ${cause}`, remedy);
    }
    options.set(name, meta);
  }
  return options;
}

/** The text of `name = "..."`, or of `name(serialize = "...")`. Names are the ones that Rust writes. */
export function textOf(meta: Meta | undefined): string | undefined {
  return meta?.value ?? meta?.list.find(({ name }) => name === "serialize")?.value;
}

/** Applies a `rename_all` rule, as serde does: a field starts in snake case, and a variant in Pascal case. */
export function renamed(name: string, place: "field" | "variant", rule: Meta | undefined): string {
  const style = textOf(rule);
  if (!rule || style === undefined) return name;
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

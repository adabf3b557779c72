// Attribute macros on a type. One that rewrites the type is applied or refused, and one that is not known gets a warning.

import type { Warning } from "../../catalogue.js";
import { entriesOf } from "../attributes.js";
import type { Item } from "../crate.js";
import { importedAs } from "../impls.js";
import { isIntegerType } from "../integers.js";
import { fieldsOf } from "../members.js";
import type { Meta } from "../meta.js";
import { Refusal, SUPPLY, warningAt } from "../refusal.js";
import { Syntax } from "../syntax.js";

/** Gives the Rust that the macro makes of an item, or `undefined` if that cannot be told. */
type Rewrite = (item: Item, meta: Meta, crate: string) => string | undefined;

const unknown: Rewrite = () => undefined;

const REWRITING: Record<string, Rewrite> = {
  bitfield,
  enum_dispatch: dispatched,
  open_enum: (item) => {
    const repr = entriesOf(item, "repr").find(({ name, doubt }) => isIntegerType(name) && !doubt);
    return repr && `struct ${nameOf(item)}(${repr.name});`;
  },
  ...Object.fromEntries(
    `apply bitmask bitsize macro_rules_attribute nutype revisioned skip_serializing_default skip_serializing_none
      superstruct versioned`
      .split(/\s+/)
      .map((name) => [name, unknown]),
  ),
};

/** Rust's own attributes, those that a derive of another trait reads, and macros that leave the fields as they are. */
const HARMLESS = new Set(
  `allow automatically_derived cfg cfg_eval coverage deny deprecated derive doc expect forbid fundamental must_use
    non_exhaustive repr stable unstable warn
    arbitrary archive archive_attr bincode bitenum bitflags borsh br brw builder bw cbor clap codec command defmt deku deref derivative
    derive_where diesel display docsplay educe enumset error from garde getset ignore_extra_doc_attributes into
    musli napi num_enum optfield optional_struct packed_struct pin_project postcard prefix_enum_doc_attributes proptest pyclass pyo3 reflect rkyv
    schema schemars serde serde_as serde_inline_default specta sqlx strum strum_discriminants ts tsify typeshare uniffi
    validate value wasm_bindgen zeroize`.split(/\s+/),
);

const rewrites = new WeakMap<Item, Item>();

/** The item that the derives see. */
export function rewritten(item: Item): Item {
  const known = rewrites.get(item);
  if (known) return known;
  let result = item;
  for (const meta of item.attributes) {
    const [crate, name] = identityOf(meta, item);
    if (!Object.hasOwn(REWRITING, name)) continue;
    if (meta.doubt) throw meta.doubt;
    const text = REWRITING[name](result, meta, crate);
    if (!text) {
      const cause = `#[${meta.name}] rewrites the type, and the bytes that it gives are not known`;
      throw new Refusal(meta.at, cause, `for \`${item.name}\`, ${SUPPLY}`);
    }
    result = { ...item, syntax: Syntax.ofExpansion(text, item.syntax).children[0] };
  }
  rewrites.set(item, result);
  return result;
}

export function rewritingMacroOf(item: Item): Meta | undefined {
  return item.attributes.find((meta) => Object.hasOwn(REWRITING, identityOf(meta, item)[1]));
}

export function attributeWarnings(item: Item): Warning[] {
  // A derive's own attribute is usually its name or its crate's.
  const derived = entriesOf(item, "derive").flatMap(({ path }) => importedAs(path, item.module).map(normalized));
  return item.attributes.flatMap((meta) => {
    const [crate, name] = identityOf(meta, item);
    const isTool = ["rustfmt", "clippy", "diagnostic"].includes(crate);
    const isHelper = name === crate && derived.includes(normalized(name));
    if (isTool || isHelper || HARMLESS.has(name) || Object.hasOwn(REWRITING, name)) return [];
    const text = `#[${meta.path.join("::")}] is not known, and is taken to leave \`${item.name}\` as it is; if it does not, ${SUPPLY}`;
    return warningAt(meta.at, text);
  });
}

function identityOf({ path }: Meta, { module }: Item): [crate: string, name: string] {
  const whole = importedAs(path, module);
  return [whole[0], whole[whole.length - 1]];
}

function normalized(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

function nameOf({ syntax }: Item): string | undefined {
  return syntax.child("TypeIdentifier")?.text;
}

/** Three crates have a macro of this name. */
function bitfield(item: Item, { list }: Meta, crate: string): string | undefined {
  const option = (name: string): string | undefined => list.find((meta) => meta.name === name)?.text.split("=")[1];
  const storage = list[0]?.name;
  const isOnly = (name: string): boolean => crate === name || (crate === "bitfield" && !!item.module.crate.link(name));
  if (!["bitfield", "bitfield_struct", "bitbybit", "modular_bitfield"].includes(crate)) return undefined;
  if (isIntegerType(storage)) {
    return `struct ${nameOf(item)}${isOnly("bitbybit") ? ` { raw_value: ${storage} }` : `(${option("repr") ?? storage});`}`;
  }
  if (list.some(({ name }) => !["bits", "bytes", "filled"].includes(name))) return undefined;
  // modular-bitfield keeps an array of as many bytes as the fields need.
  const widths = fieldsOf(item)?.fields.map(({ type, attributes }) => {
    const stated = /\d+/.exec(attributes.find(({ name }) => name === "bits")?.text ?? "")?.[0];
    return Number(stated ?? /^[Bu](\d+)$/.exec(type.segments.at(-1) ?? "")?.[1] ?? (type.text === "bool" ? 1 : NaN));
  });
  const bits = Number(option("bits") ?? 8 * Number(option("bytes"))) || widths?.reduce((sum, width) => sum + width, 0);
  return bits ? `struct ${nameOf(item)} { bytes: [u8; ${Math.ceil(bits / 8)}] }` : undefined;
}

/** A variant without a payload holds the type of its name. */
function dispatched({ syntax }: Item): string {
  const variants = syntax.child("EnumVariantList")?.children.filter(({ kind }) => kind === "EnumVariant") ?? [];
  return variants
    .filter(({ children }) => children.length === 1)
    .reduceRight((text, variant) => {
      const end = variant.offset - syntax.offset + variant.text.length;
      return `${text.slice(0, end)}(${variant.text})${text.slice(end)}`;
    }, syntax.text);
}

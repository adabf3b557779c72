// What the parts of one struct's or enum's derive share: its directions, its options, and the naming of its members.

import type * as p from "../../../bindings/index.js";
import type { Naming } from "../../../bindings/schema/attributes.js";
import type { Warning } from "../../catalogue.js";
import type { Docs } from "../../origin.js";
import type { Annotated } from "../attributes.js";
import { featuresFor } from "../cfg.js";
import type { Item } from "../crate.js";
import type { Meta } from "../meta.js";
import { Refusal, SUPPLY, warningAt } from "../refusal.js";
import { haveSameBytes } from "../same-bytes.js";
import type { Sent } from "../sent.js";
import { type Direction, nameIn, type Options, serdeOptions } from "../serde.js";
import type { Derived } from "../serde-impls.js";
import type { Syntax } from "../syntax.js";
import { type DefaultOf, namingOf, serdeEntry } from "./field-attributes.js";

/** How a definition reaches the types inside it. */
export interface Surroundings {
  derived: Derived;
  schemaOf(type: Syntax): p.Schema;
  /** The schema of a field that goes through a module or a function, as with `#[serde(with = "module")]`. */
  schemaWith(path: Syntax, type: Syntax, direction: Direction, isModule: boolean): p.Schema;
  defaultOf: DefaultOf;
  warn(warning: Warning): void;
  /** Notes a field or variant in the path of any error. */
  inside<T>(step: string | number, go: () => T): T;
}

export interface Definition {
  schema: p.Schema;
  docs: Docs;
  /** Whether it is an enum that is sent as the number of its variant, as `#[repr]` lays that out. */
  isDiscriminant?: boolean | undefined;
  /** Left out if it is sent as some other type. */
  sent?: Sent | undefined;
}

export class Context {
  readonly writes: boolean;
  readonly reads: boolean;
  /** The directions that are derived. */
  readonly directions: Direction[];
  /** The `#[serde(...)]` options of the type as a whole. */
  readonly options: Options;
  readonly unknownFields: "refuse" | undefined;
  /** The remedy of giving this type's schema by hand. */
  readonly supply: string;

  constructor(
    readonly item: Item,
    readonly around: Surroundings,
  ) {
    const { writes, reads } = around.derived;
    this.writes = writes;
    this.reads = reads;
    this.directions = [...(writes ? ["serialize" as const] : []), ...(reads ? ["deserialize" as const] : [])];
    this.options = serdeOptions(item, "type", item.name);
    this.unknownFields = reads && isSurely(item, "deny_unknown_fields") ? "refuse" : undefined;
    this.supply = `for \`${item.name}\`, ${SUPPLY}`;
  }

  /** One schema serves both directions, so they must agree. `given` is the option that could make them differ. */
  eitherWay(given: Meta, schemaFor: (direction: Direction) => p.Schema): p.Schema {
    const [schema, other] = this.directions.map(schemaFor);
    if (!other || haveSameBytes(schema, other)) return schema;
    throw new Refusal(given.at, `#[serde(${given.name})] makes the two directions differ`, this.supply);
  }

  warnOfAbsent(at: Syntax, member: string, features: string[]): void {
    const names = features.map((feature) => `\`${feature}\``).join(" and ");
    const cause = features.length > 1 ? `the features ${names} are off` : `the feature ${names} is off`;
    this.around.warn(
      warningAt(at, `${member} is left out, since ${cause}; if the firmware has it, add --features ${features.join()}`),
    );
  }

  /** As with `#[cfg_attr(not(feature = "x"), serde(skip))]`. */
  warnOfSkipped({ syntax, configuration }: Annotated, own: Options, member: string): void {
    const features = featuresFor(
      (own.get("skip") ?? own.get("skip_serializing") ?? own.get("skip_deserializing"))?.under,
      false,
      configuration,
    );
    if (features.length) this.warnOfAbsent(syntax, member, features);
  }

  /** The name that Rust writes, which a value has too, and the member's other names. */
  namesOf(
    member: Annotated,
    ident: string,
    place: "field" | "variant",
    own: Options,
    rules: (Meta | undefined)[],
  ): [string, Naming] {
    const name = nameIn("serialize", ident, place, own, rules);
    return [name, namingOf(member, name, this.reads ? nameIn("deserialize", ident, place, own, rules) : name)];
  }
}

/** Whether it has a serde option. One under a condition that cannot be decided is taken to be off. */
export function isSurely(owner: Annotated, name: string): boolean {
  const meta = serdeEntry(owner, name);
  return !!meta && !meta.doubt;
}

/** Where Rust reads two members by one name, it cannot read the second at all. Each then keeps the name that it writes. */
export function withoutClashes<T extends Naming & { name: string }>(members: T[]): T[] {
  const read = new Set(members.map(({ name, key }) => key ?? name));
  return read.size === members.length ? members : members.map((member) => ({ ...member, key: undefined }));
}

export function byName<T>(members: { name: string; schema: T }[], at: Syntax): Record<string, T> {
  const names = new Set<string>();
  for (const { name } of members) {
    if (names.has(name)) throw new Refusal(at, `two members are both named \`${name}\``, "rename one");
    names.add(name);
  }
  return Object.fromEntries(members.map(({ name, schema }) => [name, schema]));
}

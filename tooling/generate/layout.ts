// What a value consists of in a language that lays values out in memory, as C and AssemblyScript do.
// Every form of struct is a record, a map is a list of records, and views and transforms do not apply.

import { badSchema } from "../../bindings/errors.js";
import type { BodyNode, Node } from "../../bindings/schema/node.js";
import { type NumberType, numberType } from "../../bindings/schema/numbers.js";
import { type Docs, type Origin, originOf } from "../origin.js";
import { membersOf, type Root, resolved } from "./definitions.js";

export type Layout = Leaf | Compound;

export type Leaf =
  | { kind: "unit" }
  | { kind: "bool" | "char" }
  | { kind: "number"; type: NumberType; order: Order; origin: Origin }
  | { kind: "string" | "bytes" | "rest"; max: number | undefined }
  /** A type inside itself, by its name. */
  | { kind: "recur"; name: string };

export type Order = "le" | "be" | undefined;

/** `isNamed`: the source gave it its name. Any other is called after its place, as `Reading_label` is. */
export type Compound = Parts & { name: string; isNamed: boolean; doc: string | undefined };

type Parts =
  /** An integer of 128 bits, as two halves. */
  | { kind: "wide"; type: NumberType; order: Order }
  | { kind: "option"; inner: Layout }
  /** An array has a `length`, and a bounded seq or map has a `max`. */
  | { kind: "list"; item: Layout; length: number | undefined; max: number | undefined }
  | { kind: "record"; members: Member[] }
  | { kind: "enum"; members: Member[]; other: number | undefined };

export type CompoundOf<Kind extends Compound["kind"]> = Extract<Compound, { kind: Kind }>;

export interface Member {
  name: string;
  layout: Layout;
  doc: string | undefined;
}

export interface Layouts {
  /** Each comes after those that lie inside it. */
  compounds: Compound[];
  /** Those of the roots, each with its schema. */
  messages: Map<Compound, Node>;
}

export interface Language {
  /** The name of a compound that is no root. The names of the roots are final already. */
  nameOf(wish: string): string;
  /** Whether names are Rust's own, with a module where two are alike, and not those that serde sends. */
  hasRustNames?: true;
  /** Whether a root needs a record around it, since the language gives its layout no methods. */
  needsRecord?(node: Node): boolean;
}

const UNIT: Leaf = { kind: "unit" };

export function layOut(roots: Root[], language: Language): Layouts {
  const { compounds, messages }: Layouts = { compounds: [], messages: new Map() };
  const layouts = new Map<Node, Layout>();
  const ownRoots = roots.filter(({ node }) => !language.needsRecord?.(inside(node)));
  const rootNames = new Map(ownRoots.toReversed().map(({ name, node }) => [inside(node), name]));

  function add(parts: Parts, name: string, isNamed: boolean, docs?: Docs): Compound {
    const compound = { ...parts, name, isNamed, doc: docs?.text };
    compounds.push(compound);
    return compound;
  }

  function memberName({ name }: { name: string }, docs: Docs | undefined): string {
    return (language.hasRustNames && docs?.ident) || name;
  }

  function record(body: BodyNode, owner: string, docs?: Docs): Parts {
    const members = membersOf(body).map((node, index): Member => {
      const own = docs?.members[index];
      const name =
        body.form === "named" ? memberName(body.fields[index], own) : body.form === "newtype" ? "value" : `_${index}`;
      return { name, layout: layoutOf(node, `${owner}_${name}`), doc: own?.text };
    });
    return { kind: "record", members };
  }

  /** Of a variant or a map's entry. */
  function content(body: BodyNode, wish: string, docs?: Docs): Layout {
    if (body.form === "unit") return UNIT;
    if (body.form === "newtype") return layoutOf(body.inner, wish);
    const name = language.nameOf(wish);
    return add(record(body, name, docs), name, false);
  }

  /** A leaf, or else the way to make a compound's parts once it has its name. */
  function sort(node: Node): Leaf | ((name: string) => Parts) {
    const origin = originOf(node);
    switch (node.kind) {
      case "unit":
        return UNIT;
      case "bool":
      case "char":
        return { kind: node.kind };
      case "string":
      case "bytes":
      case "rest":
        return { kind: node.kind, max: node.max };
      case "any":
      case "timestamp":
        throw badSchema(`postcard has no p.${node.kind}; use --target ts, and another format`);
      case "option":
        return (name) => ({ kind: "option", inner: layoutOf(node.inner, `${name}_value`) });
      case "seq":
        return (name) => list(layoutOf(node.item, `${name}_item`), undefined, node.max);
      case "array":
        return (name) => list(layoutOf(node.item, `${name}_item`), node.length, undefined);
      case "map": {
        const fields = [
          { name: "key", type: node.key },
          { name: "value", type: node.value },
        ];
        return (name) => list(content({ form: "named", fields }, `${name}_entry`), undefined, node.max);
      }
      case "tuple":
        return (name) => record({ form: "tuple", items: node.items }, name);
      case "struct":
        return (name) => record(node.body, name, origin.docs);
      case "enum":
        return (self) => {
          const members = node.variants.map((variant, index): Member => {
            const docs = origin.docs?.members[index];
            const name = memberName(variant, docs);
            return { name, layout: content(variant.body, `${self}_${name}`, docs), doc: docs?.text };
          });
          return { kind: "enum", members, other: node.other };
        };
      case "lazy":
      case "transform":
        return sort(inside(node));
      default: {
        const [type, order] = [numberType(node.kind), node.order];
        return type.size > 8 ? () => ({ kind: "wide", type, order }) : { kind: "number", type, order, origin };
      }
    }
  }

  function layoutOf(part: Node, wish: string): Layout {
    const node = inside(part);
    const sorted = layouts.get(node) ?? sort(node);
    if (typeof sorted !== "function") return sorted;
    const origin = originOf(node);
    const name =
      rootNames.get(node) ?? language.nameOf(((language.hasRustNames && origin.distinctName) || origin.name) ?? wish);
    layouts.set(node, { kind: "recur", name });
    const compound = add(sorted(name), name, rootNames.has(node) || !!origin.name, origin.docs);
    layouts.set(node, compound);
    if (rootNames.has(node)) messages.set(compound, node);
    return compound;
  }

  for (const { name, node } of roots) {
    if (rootNames.get(inside(node)) === name && "name" in layoutOf(node, name)) continue;
    // A number or a string, or a second name for a type, gets a record around it.
    messages.set(add(record({ form: "newtype", inner: node }, name), name, true, originOf(node).docs), node);
  }
  return { compounds, messages };
}

function list(item: Layout, length: number | undefined, max: number | undefined): Parts {
  return { kind: "list", item, length, max };
}

function inside(part: Node): Node {
  const node = resolved(part);
  return node.kind === "transform" ? inside(node.inner) : node;
}

// A type as it is compared: its plain shape, with what the source says of its meaning that serde's names do not.

import { type BodyNode, type Node, nodeOf } from "../../bindings/schema/node.js";
import { type Shape, shapeOf, shapesIn } from "../../bindings/schema/shape.js";
import type { Schema } from "../../bindings/schema/types.js";
import { type Docs, originOf } from "../origin.js";
import { plain } from "../plain.js";

/** The name of each number, in an enum that is sent as one. */
type Variants = ReadonlyMap<bigint, string>;

/** Keyed by the number's shape. Until that shape exists, the key is the function of a transform around its node. */
const variants = /* @__PURE__ */ new WeakMap<object, Variants>();

export function variantsOf(shape: Shape): Variants | undefined {
  return variants.get(shape);
}

/** Postcard ignores a member's `key`, so here it holds the member's name in Rust, or in a tuple, its type's name. */
export function declaredShape(schema: Schema): Shape {
  const root = shapeOf(plain(nodeOf(schema, "a type"), annotated));
  for (const shape of shapesIn(root)) {
    if (shape.kind === "transform") variants.set(shape.inner, variants.get(shape.decode) as Variants);
  }
  return root;
}

/** The name in Rust of each member that has one. */
export function identsOf(shape: Shape): (string | undefined)[] {
  const namings = shape.kind === "enum" ? shape.namings : "attributes" in shape ? shape.attributes : [];
  return namings?.map(({ key }) => key as string | undefined) ?? [];
}

function annotated(copy: Node, original: Node): Node {
  const { docs, discriminants } = originOf(original);
  if (discriminants) {
    const same = (value: unknown): unknown => value;
    variants.set(same, new Map(Array.from(discriminants, ([name, value]) => [value, name])));
    return { kind: "transform", inner: copy, decode: same, encode: same };
  }
  if (copy.kind === "tuple" && original.kind === "tuple") {
    return { kind: "struct", body: body({ form: "tuple", ...copy }, { form: "tuple", ...original }, undefined) };
  }
  if (copy.kind === "struct" && original.kind === "struct")
    return { ...copy, body: body(copy.body, original.body, docs) };
  if (copy.kind !== "enum" || original.kind !== "enum") return copy;
  return {
    ...copy,
    variants: copy.variants.map((variant, index) => ({
      ...variant,
      key: docs?.members[index]?.ident,
      body: body(variant.body, original.variants[index].body, docs?.members[index]),
    })),
  };
}

function body(copy: BodyNode, original: BodyNode, docs: Docs | undefined): BodyNode {
  if (copy.form !== "named" && copy.form !== "tuple") return copy;
  const idents =
    original.form === "tuple"
      ? original.items.map((item) => originOf(item).name)
      : "fields" in copy && copy.fields.map((_, index) => docs?.members[index]?.ident);
  return { ...copy, attributes: (idents || []).map((key, index) => ({ ...copy.attributes?.[index], key })) };
}

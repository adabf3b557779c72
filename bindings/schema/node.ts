// A schema at run time: a frozen plain object. It keeps every distinction that serde makes, even
// where two kinds have the same bytes. Bounds and views are optional properties, so that code which
// does not care about them need not look.

import { checkArgument } from "../arguments.js";
import { badSchema } from "../errors.js";
import type { EnumAttributes, FieldAttributes, Naming, StructAttributes } from "./attributes.js";
import type { NumberKind } from "./numbers.js";
import type { Schema } from "./types.js";

export type Node = Kind & {
  /** Set where postcard-schema describes the Rust type in another way than serde sends it. It gives a `NamedType`. */
  described?: () => object;
  /** The file and line of what postcard cannot carry, if this came from Rust source. */
  place?: string;
};

type Kind =
  | { kind: "unit" | "bool" | "char" | "any" | "timestamp" }
  | NumberNode
  /** `isSeq`: bytes that serde sends one by one, as it does a plain `Vec<u8>`. */
  | { kind: "string" | "bytes" | "rest"; max?: number; isSeq?: boolean }
  | { kind: "option"; inner: Node }
  | { kind: "seq"; item: Node; max?: number; view?: "typed" | "columns" }
  | { kind: "array"; item: Node; length: number; view?: "typed" }
  | { kind: "tuple"; items: readonly Node[] }
  | { kind: "map"; key: Node; value: Node; max?: number; view?: "object" }
  | { kind: "struct"; body: BodyNode }
  | ({ kind: "enum"; variants: readonly Variant[]; view?: "name"; result?: true } & EnumAttributes)
  | { kind: "lazy"; force: () => Node }
  | ({ kind: "transform"; inner: Node } & Conversion);

export interface NumberNode {
  kind: NumberKind;
  /** Set on a fixint. */
  order?: "le" | "be";
  view?: "number";
}

export type BodyNode =
  | { form: "unit" }
  | { form: "newtype"; inner: Node }
  | ({ form: "tuple"; items: readonly Node[] } & WithAttributes)
  | ({ form: "named"; fields: readonly Field[] } & WithAttributes & StructAttributes);

export interface WithAttributes {
  /** Those of each member. It is left out if none has any. */
  attributes?: readonly FieldAttributes[] | undefined;
}

/** What `p.field` gives. The struct takes it apart, so it is never a `Node`. */
interface WrappedField {
  kind: "field";
  inner: Node;
  attributes: FieldAttributes;
}

export interface Field {
  name: string;
  type: Node;
}

export interface Variant extends Naming {
  name: string;
  body: BodyNode;
}

export interface Conversion {
  decode: (value: unknown) => unknown;
  encode: (value: unknown) => unknown;
}

/** How deep a schema may nest, not counting recursion. It keeps every walk of one within the call stack. */
export const MAX_HEIGHT = 512;

/* @__NO_SIDE_EFFECTS__ */
export function schemaOf<T, Form, In, Out>(node: Node | WrappedField): Schema<T, Form, In, Out> {
  return Object.freeze({ ...node, "~schema": true });
}

/** The mark is a string and not a symbol, so that two copies of this package accept each other's schemas. */
export function isSchema(value: unknown): value is Schema {
  return (value as Schema | undefined)?.["~schema"] === true && Object.hasOwn(value as Schema, "~schema");
}

export function nodeOf(schema: unknown, what: string): Node {
  checkArgument(isSchema(schema), what, "a schema", schema);
  if (isWrappedField(schema)) {
    throw badSchema(`expected p.field directly in a struct's or a variant's fields, found it as ${what}`);
  }
  return schema as unknown as Node;
}

export function isWrappedField(value: unknown): value is WrappedField {
  return isSchema(value) && (value as Partial<WrappedField>).kind === "field";
}

/** What lies inside any newtype structs. */
export function unwrap(node: Node): Node {
  let inner = node;
  while (inner.kind === "struct" && inner.body.form === "newtype") inner = inner.body.inner;
  return inner;
}

/** Whether the type's own value can be `null`, so that an option of it must box its Some. */
export function isNullable(node: Node): boolean {
  let inner = node;
  for (let steps = 0; steps < MAX_HEIGHT; steps++) {
    inner = unwrap(inner);
    if (inner.kind === "lazy") inner = inner.force();
    else if (inner.kind === "transform") inner = inner.inner;
    else break;
  }
  return inner.kind === "unit" || inner.kind === "option" || (inner.kind === "struct" && inner.body.form === "unit");
}

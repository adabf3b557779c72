import type { Node } from "../../bindings/schema/node.js";

/** One library, set up for one type. */
export interface Contender {
  /** A value of ours in the library's own terms. This is not timed. */
  adopt(value: unknown): unknown;
  /** A message in a buffer of its own, to be decoded later. This is not timed. */
  message(value: unknown): Uint8Array;
  /** Writes into a reused or pooled buffer, where the library can, and returns the size. */
  encode(value: unknown): number;
  decode(bytes: Uint8Array): unknown;
}

export type Peer = (type: Node) => Contender;

/** Room for the largest message of any cell. */
export const TARGET_SIZE = 8 << 20;

export const IN_NODE: boolean = "Buffer" in globalThis;

/** As a program would get a message: in a `Buffer` where there are any. */
export function ownCopy(bytes: Uint8Array): Uint8Array {
  return IN_NODE ? Buffer.from(bytes) : bytes.slice();
}

export type Fields = Record<string, unknown>;
type Tagged = { tag: string; value?: unknown };

/** The peers are set up from our schemas, for the kinds that the workloads use. */
export function unsupported(type: Node): never {
  throw new Error(`no peer is set up for ${type.kind}`);
}

export function fieldsOf(type: Node): readonly { name: string; type: Node }[] {
  return type.kind === "struct" && type.body.form === "named" ? type.body.fields : unsupported(type);
}

/** Each variant's name, and its body as a type of its own. */
export function variantsOf(type: Node & { kind: "enum" }): { name: string; type: Node | undefined }[] {
  return type.variants.map(({ name, body }) => ({
    name,
    type: body.form === "unit" ? undefined : body.form === "newtype" ? body.inner : { kind: "struct", body },
  }));
}

/** Rebuilds a value, with each variant in the form that `variant` gives, and each None as `none` gives it. */
export function reshape(
  type: Node,
  value: unknown,
  variant: (name: string, body: unknown, type: Node | undefined, parent: Node & { kind: "enum" }) => unknown,
  none: (inner: Node) => unknown = () => null,
): unknown {
  if (value === null) return type.kind === "option" ? none(type.inner) : null;
  switch (type.kind) {
    case "option":
      return reshape(type.inner, value, variant, none);
    case "seq":
    case "array":
      return (value as unknown[]).map((item) => reshape(type.item, item, variant, none));
    case "struct":
      return Object.fromEntries(
        fieldsOf(type).map((f) => [f.name, reshape(f.type, (value as Fields)[f.name], variant, none)]),
      );
    case "enum": {
      const { tag, value: body } = value as Tagged;
      const inner = variantsOf(type).find(({ name }) => name === tag)?.type;
      return variant(tag, inner && reshape(inner, body, variant, none), inner, type);
    }
    default:
      return value;
  }
}

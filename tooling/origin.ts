// What the source said about a schema beyond its bytes. Generators and the JSON printer use it.

import { type Node, nodeOf, schemaOf } from "../bindings/schema/node.js";
import type { Schema } from "../bindings/schema/types.js";

/** A type that serde writes as text in JSON, though its bytes are structured. */
export type Spelling = "Uuid" | "Ipv4Addr" | "Ipv6Addr" | "IpAddr" | "SocketAddrV4" | "SocketAddrV6" | "SocketAddr";

export interface Origin {
  /** The type's name, with any arguments: `Packet<u8, 4>`. */
  name?: string;
  /** The same, with enough of each path to tell it from the other types of its source: `radio::Config`. */
  distinctName?: string;
  docs?: Docs;
  spelling?: Spelling;
  /** For an enum that is sent as an integer, the number of each variant. */
  discriminants?: ReadonlyMap<string, bigint> | undefined;
}

export interface Docs {
  text: string;
  /** A member's name in Rust, which serde may send as another. */
  ident?: string | undefined;
  /** Those of its fields or variants, in order. */
  members: Docs[];
}

const origins = /* @__PURE__ */ new WeakMap<Node, Origin>();

export function originOf(node: Node): Origin {
  return origins.get(node) ?? {};
}

/** Returns a copy, since the schema may be one that other types share, such as `p.u8`. */
export function withOrigin(schema: Schema, origin: Origin, described?: Node["described"]): Schema {
  const node = nodeOf(schema, "a type");
  const copy = schemaOf(described ? { ...node, described } : node);
  origins.set(nodeOf(copy, "a type"), {
    ...originOf(node),
    ...(origin.name && { distinctName: origin.name }),
    ...origin,
  });
  return copy;
}

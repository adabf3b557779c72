// The modules that `#[serde(with = "...")]` commonly names.

import * as p from "../../bindings/index.js";
import { nodeOf, schemaOf } from "../../bindings/schema/node.js";
import { crateOf } from "./known.js";
import type { External } from "./meaning.js";

/** The schema of a field that goes through a module, if that is known. `own` gives the field's own. */
export function adapted(module: External, own: () => p.Schema): p.Schema | undefined {
  const crate = crateOf(module);
  const path = [crate, ...module.path.slice(1)];
  const name = path[path.length - 1];
  if (/^(postcard::)?fixint$/.test(path.slice(0, -1).join("::")) && (name === "le" || name === "be"))
    return p.fixint(own() as p.Schema<number>, name);
  if (name === "serde_bytes") return asBytes(own());
  if (crate === "uuid" && name === "compact") return p.array(p.u8, 16);
  if (crate === "chrono" && /^ts_(|milli|micro|nano)seconds(_option)?$/.test(name)) {
    return name.endsWith("_option") ? p.option(p.i64) : p.i64;
  }
  // These only lift serde's limit of 32 on the length of an array.
  return name === "BigArray" || name === "serde_arrays" ? own() : undefined;
}

/** What serde sends as one run of bytes, and not as a sequence. */
export function asBytes(schema: p.Schema): p.Schema | undefined {
  const node = nodeOf(schema, "a field");
  if (node.kind === "array") return p.bounded(p.bytes, node.length);
  if (node.kind !== "option") return node.kind === "bytes" ? schemaOf({ ...node, isSeq: false }) : undefined;
  const inner = asBytes(node.inner as unknown as p.Schema);
  return inner && p.option(inner);
}

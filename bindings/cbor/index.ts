import { type Entry, entryOf } from "../self-describing/entry.js";
import type * as shared from "../self-describing/options.js";
import { cbor } from "./format.js";
import type { Extension } from "./tags.js";

export { Raw, Simple, Tag, Timestamp } from "../self-describing/values.js";
export type { Extension };

interface Own {
  /** Whose bytes are written for a unit, a char and a float. Both are read. Default: `"ciborium"`. */
  dialect?: "ciborium" | "minicbor" | undefined;
  /** RFC 8949's core deterministic encoding: the shortest forms, and keys in the order of their bytes. */
  deterministic?: boolean | undefined;
}

export interface Options extends shared.Options<Extension>, Own {}
export interface QueryOptions extends shared.QueryOptions<Extension>, Own {}
export interface SchemaOptions extends shared.SchemaOptions<Extension>, Own {}

const entry = /* @__PURE__ */ entryOf<Own, Extension>(cbor);

/** Any value that CBOR holds. For many messages with the same options, make a `codec`. */
export const encode: Entry<Own, Extension>["encode"] = entry.encode;
/** The value at the start of `bytes`. What follows it is ignored, unless `exact` is set. */
export const decode: Entry<Own, Extension>["decode"] = entry.decode;
/** With a schema, its bytes are those of Rust's `ciborium`, or by `dialect`, of `minicbor-serde`. */
export const codec: Entry<Own, Extension>["codec"] = entry.codec;
/** The values at a path such as `"*.attrs.phone"`, in wire order. All else is skipped, and never built. */
export const query: Entry<Own, Extension>["query"] = entry.query;
/** As the main entry's `init`, with `postcard-wasm/cbor.wasm` as its module. */
export const init: Entry<Own, Extension>["init"] = entry.init;

import { type Entry, entryOf } from "../self-describing/entry.js";
import type * as shared from "../self-describing/options.js";
import { msgpack } from "./format.js";

export { Ext, type Extension, Raw, Timestamp } from "../self-describing/values.js";

interface Own {
  /** Speaks the specification of before 2013, which has one type for strings and bytes. */
  rawStrings?: boolean | undefined;
  /** A repeated string is a reference to its first use, as with `UseInternedStrings` in Go's vmihailenco/msgpack. */
  interned?: boolean | undefined;
}

export interface Options extends shared.Options, Own {}
export interface QueryOptions extends shared.QueryOptions, Own {}
export interface SchemaOptions extends shared.SchemaOptions, Own {}

const entry = /* @__PURE__ */ entryOf<Own>(msgpack);

/** Any value that MessagePack holds. For many messages with the same options, make a `codec`. */
export const encode: Entry<Own>["encode"] = entry.encode;
/** The value at the start of `bytes`. What follows it is ignored, unless `exact` is set. */
export const decode: Entry<Own>["decode"] = entry.decode;
/** With a schema, its bytes are those of Rust's `rmp-serde`. */
export const codec: Entry<Own>["codec"] = entry.codec;
/** The values at a path such as `"*.attrs.phone"`, in wire order. All else is skipped, and never built. */
export const query: Entry<Own>["query"] = entry.query;
/** As the main entry's `init`, with `postcard-wasm/msgpack.wasm` as its module. */
export const init: Entry<Own>["init"] = entry.init;

import { type Entry, entryOf } from "../self-describing/entry.js";
import { simple } from "./format.js";

export type { Options, QueryOptions, SchemaOptions } from "../self-describing/options.js";
export { Ext, type Extension, Raw, Timestamp } from "../self-describing/values.js";

const entry = /* @__PURE__ */ entryOf(simple);

/** Any value that the simple format holds. For many messages with the same options, make a `codec`. */
export const encode: Entry["encode"] = entry.encode;
/** The value at the start of `bytes`. What follows it is ignored, unless `exact` is set. */
export const decode: Entry["decode"] = entry.decode;
/** With a schema, its bytes are those of Go's ugorji/go/codec. */
export const codec: Entry["codec"] = entry.codec;
/** The values at a path such as `"*.attrs.phone"`, in wire order. All else is skipped, and never built. */
export const query: Entry["query"] = entry.query;
/** As the main entry's `init`, with `postcard-wasm/simple.wasm` as its module. */
export const init: Entry["init"] = entry.init;

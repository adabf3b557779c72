import { type Bytes, viewOf } from "../bytes.js";
import { type Codec, codecOf } from "../codec.js";
import { decode as decodeBy } from "../engine/decode.js";
import { encode as encodeBy } from "../engine/encode.js";
import type { Plan } from "../engine/plan.js";
import { adapt, type InitOptions } from "../init.js";
import { nodeOf } from "../schema/node.js";
import { shapeOf } from "../schema/shape.js";
import type { Decoded, Schema } from "../schema/types.js";
import type { Options, QueryOptions, SchemaOptions } from "./options.js";
import { anyPlan, engines, queryPlan, schemaPlan } from "./plans.js";

export type { Options, QueryOptions, SchemaOptions } from "./options.js";
export { Ext, type Extension, Raw, Timestamp } from "./values.js";

let usual: Plan | undefined;
let lastQuery: [path: string, plan: Plan] | undefined;

function planFor(options: Options | undefined): Plan {
  if (options !== undefined) return anyPlan(options);
  usual ??= anyPlan({});
  return usual;
}

/** Any value that MessagePack holds. For many messages with the same options, make a `codec`. */
export function encode(value: unknown, options?: Options): Uint8Array<ArrayBuffer> {
  return encodeBy(planFor(options), value);
}

/** The value at the start of `bytes`. What follows it is ignored, unless `exact` is set. */
export function decode(bytes: Bytes, options?: Options): unknown {
  return decodeBy(planFor(options), viewOf(bytes));
}

/** With a schema, its bytes are those of Rust's `rmp-serde`. */
export function codec<T, In = never, Out = unknown>(
  schema: Schema<T, unknown, In, Out>,
  options?: SchemaOptions,
): Codec<T, In, Decoded<T, Out>>;
export function codec(schema?: undefined, options?: Options): Codec<unknown>;
export function codec(schema?: Schema, options: Options | SchemaOptions = {}): Codec<unknown> {
  return codecOf(
    schema === undefined ? anyPlan(options) : schemaPlan(shapeOf(nodeOf(schema, "the argument of codec")), options),
  );
}

/** The values at a path such as `"*.attrs.phone"`, in wire order. All else is skipped, and never built. */
export function query(bytes: Bytes, path: string, options?: QueryOptions): unknown[] {
  if (options !== undefined) return decodeBy(queryPlan(path, options), viewOf(bytes)) as unknown[];
  if (!lastQuery || lastQuery[0] !== path) lastQuery = [path, queryPlan(path, {})];
  return decodeBy(lastQuery[1], viewOf(bytes)) as unknown[];
}

/** As the main entry's `init`, with `postcard-wasm/msgpack.wasm` as its module. */
export function init(options: InitOptions = {}): void {
  adapt(engines, options);
}

// The members that the entry of every self-describing format has.

import { type Bytes, viewOf } from "../bytes.js";
import { type Codec, codecOf } from "../codec.js";
import { decode } from "../engine/decode.js";
import { encode } from "../engine/encode.js";
import type { Plan } from "../engine/plan.js";
import { type InitOptions, initEngines } from "../init.js";
import { nodeOf } from "../schema/node.js";
import { shapeOf } from "../schema/shape.js";
import type { Decoded, Schema } from "../schema/types.js";
import type { Format } from "./format.js";
import type { Options, QueryOptions, SchemaOptions } from "./options.js";
import { anyPlan, queryPlan, schemaPlan } from "./plans.js";
import type { Extension } from "./values.js";

/** `Own` is the options that only this format has, and `E` is one of its extensions. */
export interface Entry<Own = unknown, E = Extension> {
  encode(value: unknown, options?: Options<E> & Own): Uint8Array<ArrayBuffer>;
  decode(bytes: Bytes, options?: Options<E> & Own): unknown;
  codec<T, In = never, Out = unknown>(
    schema: Schema<T, unknown, In, Out>,
    options?: SchemaOptions<E> & Own,
  ): Codec<T, In, Decoded<T, Out>>;
  codec(schema?: undefined, options?: Options<E> & Own): Codec<unknown>;
  query(bytes: Bytes, path: string, options?: QueryOptions<E> & Own): unknown[];
  init(options?: InitOptions): void;
}

export function entryOf<Own, E = Extension>(format: Format): Entry<Own, E> {
  let usual: Plan | undefined;
  let lastQuery: [path: string, plan: Plan] | undefined;

  function planFor(options: Options<E> | undefined): Plan {
    if (options !== undefined) return anyPlan(format, options);
    usual ??= anyPlan(format, {});
    return usual;
  }

  function codec(schema?: Schema, options: SchemaOptions<E> = {}): Codec<unknown> {
    if (schema === undefined) return codecOf(anyPlan(format, options));
    return codecOf(schemaPlan(format, shapeOf(nodeOf(schema, "the argument of codec")), options));
  }

  return {
    encode: (value, options) => encode(planFor(options), value),
    decode: (bytes, options) => decode(planFor(options), viewOf(bytes)),
    codec: codec as Entry<Own, E>["codec"],
    query(bytes, path, options) {
      if (options !== undefined) return decode(queryPlan(format, path, options), viewOf(bytes)) as unknown[];
      if (!lastQuery || lastQuery[0] !== path) lastQuery = [path, queryPlan(format, path, {})];
      return decode(lastQuery[1], viewOf(bytes)) as unknown[];
    },
    init: (options = {}) => initEngines(format.engines, options),
  };
}

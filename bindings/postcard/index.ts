import { type Codec, codecOf } from "../codec.js";
import { fastCalls } from "../engine/calls.js";
import { type InitOptions, initEngines } from "../init.js";
import type { CodecOptions } from "../options.js";
import { nodeOf } from "../schema/node.js";
import { shapeOf } from "../schema/shape.js";
import type { Decoded, Schema } from "../schema/types.js";
import { postcard, postcardPlan } from "./plan.js";

/** Makes the codec of a schema. That is the slow step, so make it once and keep it. */
export function codec<T, In = never, Out = unknown>(
  schema: Schema<T, unknown, In, Out>,
  options: CodecOptions = {},
): Codec<T, In, Decoded<T, Out>> {
  const plan = postcardPlan(shapeOf(nodeOf(schema, "the argument of codec")), options);
  return codecOf(plan, fastCalls(plan));
}

/** Adapts to a strict host. It is optional, and comes before the first message. */
export function init(options: InitOptions = {}): void {
  initEngines(postcard.engines, options);
}

// Ties codecs to the postcard engine.

import { inlined, stamp } from "../../build/postcard.js";
import { type Codec, codecOf } from "../codec.js";
import { fastCalls } from "../engine/calls.js";
import { Engines } from "../engine/engines.js";
import { Plan } from "../engine/plan.js";
import type { Wire } from "../engine/wire.js";
import { adapt, type InitOptions } from "../init.js";
import { type CodecOptions, settle } from "../options.js";
import { nodeOf } from "../schema/node.js";
import { shapeOf } from "../schema/shape.js";
import type { Decoded, Schema } from "../schema/types.js";
import { dialect } from "./dialect.js";
import { emit } from "./emit/index.js";
import { maxPayload } from "./max-size.js";
import { reasonFor } from "./reasons.js";

export const postcard: Wire = {
  engines: /* @__PURE__ */ new Engines(stamp, inlined),
  dialect,
  flags: 0,
  maxPayload,
  reasonFor,
  emit,
};

/** Makes the codec of a schema. That is the slow step, so make it once and keep it. */
export function codec<T, In = never, Out = unknown>(
  schema: Schema<T, unknown, In, Out>,
  options: CodecOptions = {},
): Codec<T, In, Decoded<T, Out>> {
  const plan = new Plan(postcard, shapeOf(nodeOf(schema, "the argument of codec")), settle(options));
  return codecOf(plan, fastCalls(plan));
}

/** Adapts to a strict host. It is optional, and comes before the first message. */
export function init(options: InitOptions = {}): void {
  adapt(postcard.engines, options);
}

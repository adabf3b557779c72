// Ties codecs to the postcard engine.

import { type Codec, codecOf } from "../codec.js";
import { Engines } from "../engine/engines.js";
import { Plan } from "../engine/plan.js";
import type { Wire } from "../engine/wire.js";
import { adapt, type InitOptions } from "../init.js";
import { type CodecOptions, settle } from "../options.js";
import { nodeOf } from "../schema/node.js";
import { shapeOf } from "../schema/shape.js";
import type { Schema } from "../schema/types.js";
import { dialect } from "./dialect.js";
import { maxPayload } from "./max-size.js";
import { reasonFor } from "./reasons.js";

// This comes last, because a bundle gzips better when it does not lie between two stretches of code.

import { inlined, stamp } from "../../build/postcard.js";

export const postcard: Wire = {
  engines: /* @__PURE__ */ new Engines(stamp, inlined),
  dialect,
  flags: 0,
  maxPayload,
  reasonFor,
};

/** Makes the codec of a schema. That is the slow step, so make it once and keep it. */
export function codec<T>(schema: Schema<T>, options: CodecOptions = {}): Codec<T> {
  return codecOf(new Plan(postcard, shapeOf(nodeOf(schema, "the argument of codec")), settle(options)));
}

/** Adapts to a strict host. It is optional, and comes before the first message. */
export function init(options: InitOptions = {}): void {
  adapt(postcard.engines, options);
}

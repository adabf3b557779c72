// Ties plans to the postcard engine.

import { inlined, stamp } from "../../build/postcard.js";
import { isOptional, withDefault } from "../engine/defaults.js";
import { encode } from "../engine/encode.js";
import { Engines } from "../engine/engines.js";
import { Plan } from "../engine/plan.js";
import type { Wire } from "../engine/wire.js";
import { type CodecOptions, settle } from "../options.js";
import type { Shape } from "../schema/shape.js";
import { checkCarried } from "./carried.js";
import { type Defaults, dialect } from "./dialect.js";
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

export function postcardPlan(shape: Shape, options: CodecOptions = {}): Plan {
  const settings = settle(options);
  checkCarried(shape);
  if (!settings.fillDefaults) return new Plan(postcard, shape, settings);
  return new Plan({ ...postcard, dialect: (out, own, before) => dialect(out, own, before, defaults) }, shape, settings);
}

const defaults: Defaults = (struct, index) => {
  const bytesOf = (shape: Shape, value: unknown): Uint8Array => encode(new Plan(postcard, shape, settle({})), value);
  return withDefault(struct, index, bytesOf) ?? (isOptional(struct, index) ? Uint8Array.of(0) : undefined);
};

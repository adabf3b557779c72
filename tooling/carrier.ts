// A binary message as the way between a value and a tape, where no format is asked for.

import { decode } from "../bindings/engine/decode.js";
import { encode } from "../bindings/engine/encode.js";
import { Plan } from "../bindings/engine/plan.js";
import type { Limits } from "../bindings/limits.js";
import { msgpack } from "../bindings/msgpack/format.js";
import { settle } from "../bindings/options.js";
import { postcard } from "../bindings/postcard/plan.js";
import type { Shape } from "../bindings/schema/shape.js";
import { anyPartsOf, carrierPlan } from "../bindings/self-describing/plans.js";
import type { TapeReader } from "../bindings/tape/reader.js";

/** Postcard keeps every value apart, so MessagePack is used only for a shape that needs it. */
export function carrierOf(shape: Shape, limits: Partial<Limits> = {}, hasExactTimes = false): Plan {
  const settings = settle({ limits });
  return anyPartsOf(shape).length
    ? carrierPlan(msgpack, shape, settings, hasExactTimes)
    : new Plan(postcard, shape, settings);
}

/** What `read` makes of the decoded tape of a value. */
export function readTapeOf<T>(shape: Shape, value: unknown, read: (tape: TapeReader) => T): T {
  const plan = carrierOf(shape, {}, true);
  plan.materialize = read;
  return decode(plan, encode(plan, value)) as T;
}

/** A value of one shape as that of another with the same bytes. */
export function reshaped(value: unknown, from: Shape, to: Shape): unknown {
  return decode(carrierOf(to), encode(carrierOf(from), value));
}

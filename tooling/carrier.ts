// Turns a value into a decoded tape, or into another shape's value, by encoding it and decoding the message.
// The format of that message is the carrier. No caller sees its bytes.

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

/** Postcard gives different values different bytes, so it is the carrier unless the shape has a `p.any` or a time. */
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

/** Converts a value of one shape to that of another shape with the same bytes. */
export function reshaped(value: unknown, from: Shape, to: Shape): unknown {
  return decode(carrierOf(to), encode(carrierOf(from), value));
}

import { maxSize } from "../../bindings/engine/max-size.js";
import type { CodecOptions } from "../../bindings/options.js";
import { postcardPlan } from "../../bindings/postcard/plan.js";
import type { Shape } from "../../bindings/schema/shape.js";

/** The size of a type's largest message, framing included, if a signed integer of 32 bits can hold it. */
export function maxMessageSize(shape: Shape, framing: CodecOptions): number | undefined {
  const size = maxSize(postcardPlan(shape, framing));
  return size !== undefined && size < 2 ** 31 ? size : undefined;
}

// Plans that decode a message straight to JSON text, or encode one from it.

import type { Plan } from "../../bindings/engine/plan.js";
import type { CodecOptions } from "../../bindings/options.js";
import { postcardPlan } from "../../bindings/postcard/plan.js";
import { type Node, nodeOf, unwrap } from "../../bindings/schema/node.js";
import { shapeOf } from "../../bindings/schema/shape.js";
import type { Schema } from "../../bindings/schema/types.js";
import type { JsonNode } from "../input/json-tree.js";
import { originOf } from "../origin.js";
import { plain } from "../plain.js";
import type { Output } from "./output.js";
import { flattenJson } from "./parser.js";
import { printerOf } from "./printer.js";
import { conversionFor, variantNames } from "./spellings.js";

/**
 * The schema as JSON sees it: no views, and a transform only where serde spells a type as text. JSON that is input may
 * also name a variant of an enum that is sent as an integer.
 */
export function jsonNode(schema: Schema, isInput = false): Node {
  return plain(nodeOf(schema, "the type"), (copy, original) => {
    const { spelling, discriminants } = originOf(original);
    if (isInput && discriminants && unwrap(copy).kind !== "transform") {
      return { kind: "transform", inner: copy, ...variantNames(discriminants) };
    }
    if (!spelling) return copy;
    return { kind: "transform", inner: plain(original), ...conversionFor(spelling) };
  });
}

/** The postcard plan of a `jsonNode`. */
export function jsonPlan(schema: Schema, options: CodecOptions, isInput = false): Plan {
  return postcardPlan(shapeOf(jsonNode(schema, isInput)), options);
}

/** Makes the plan of a `jsonNode`, or one without a schema, encode from a `JsonNode`. */
export function fromJson(plan: Plan, takesOther = false): Plan {
  plan.flatten = (tape, at, tree) => flattenJson(plan.shape, tape, at, tree as JsonNode, takesOther);
  return plan;
}

/** Makes the plan of a `jsonNode` decode each message to a line of `out`. Its value is where that line ends. */
export function toJsonLines(plan: Plan, out: Output): Plan {
  const print = printerOf(plan.shape);
  plan.materialize = (tape) => {
    const start = out.length;
    try {
      print(tape, out);
    } catch (error) {
      out.length = start;
      throw error;
    }
    out.text("\n");
    return out.length;
  };
  return plan;
}

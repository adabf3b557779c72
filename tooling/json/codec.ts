import type { Plan } from "../../bindings/engine/plan.js";
import { type Node, nodeOf } from "../../bindings/schema/node.js";
import type { Schema } from "../../bindings/schema/types.js";
import { transformExtra } from "../../bindings/tape/extras/transform.js";
import { originOf } from "../origin.js";
import { plain } from "../plain.js";
import { flattenJson, type Parsed } from "./parser.js";
import { printerOf } from "./printer.js";
import { conversionFor } from "./spellings.js";

/** The schema as JSON sees it: no views, and a transform only where serde spells a type as text. */
export function jsonNode(schema: Schema): Node {
  return plain(nodeOf(schema, "the type"), (copy, original) => {
    const { spelling } = originOf(original);
    if (!spelling) return copy;
    return { kind: "transform", inner: plain(original), ...conversionFor(spelling), extra: transformExtra };
  });
}

/** Makes the plan of a `jsonNode` decode to JSON text, and encode from `Parsed` JSON. */
export function speakingJson(plan: Plan): Plan {
  plan.materialize = printerOf(plan.shape);
  plan.flatten = (tape, at, parsed) => flattenJson(plan.shape, tape, at, parsed as Parsed);
  return plan;
}

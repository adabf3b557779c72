// Between values and JSON text, by way of a binary message. So a value is checked, and built, just as a codec does it.

import { decode } from "../../bindings/engine/decode.js";
import { encode } from "../../bindings/engine/encode.js";
import type { Plan } from "../../bindings/engine/plan.js";
import { PostcardError } from "../../bindings/errors.js";
import type { Limits } from "../../bindings/limits.js";
import { msgpack } from "../../bindings/msgpack/format.js";
import { nodeOf } from "../../bindings/schema/node.js";
import { shapeOf } from "../../bindings/schema/shape.js";
import type { Schema } from "../../bindings/schema/types.js";
import { anyPlan } from "../../bindings/self-describing/plans.js";
import { carrierOf } from "../carrier.js";
import { InputError } from "../input/input-error.js";
import { parse } from "../input/json.js";
import { Output, utf8 } from "./output.js";
import { fromJson, jsonNode } from "./plans.js";
import { printerOf } from "./printer.js";

export interface Translator {
  print(value: unknown): string;
  /** `offset` is where the text starts in its input, in bytes. */
  parse(text: string, offset: number): unknown;
}

export function schemaTranslator(schema: Schema, limits: Partial<Limits>): Translator {
  const values = carrierOf(shapeOf(nodeOf(schema, "the schema")), limits);
  const [printing, parsing] = [false, true].map((isInput) =>
    carrierOf(shapeOf(jsonNode(schema, isInput)), limits, true),
  );
  return translator(values, printing, fromJson(parsing, true));
}

export function anyTranslator(limits: Partial<Limits>): Translator {
  const exact = (): Plan => anyPlan(msgpack, { limits, timestamps: "exact" });
  return translator(anyPlan(msgpack, { limits }), exact(), fromJson(exact()));
}

function translator(values: Plan, printing: Plan, parsing: Plan): Translator {
  const print = printerOf(printing.shape);
  printing.materialize = (tape) => {
    const out = new Output();
    print(tape, out);
    return out.unwrite(0);
  };
  return {
    print: (value) => decode(printing, encode(values, value)) as string,
    parse(text, offset) {
      const parsed = parse(text, 1);
      if (!(parsed instanceof InputError)) return decode(values, encode(parsing, parsed.tree));
      const code = parsed.offset < text.trimEnd().length ? "BadEncoding" : "UnexpectedEnd";
      throw new PostcardError(code, parsed.reason, { offset: offset + utf8(text.slice(0, parsed.offset)).length });
    },
  };
}

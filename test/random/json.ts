import { deepStrictEqual, ok } from "node:assert";
import { decode } from "../../bindings/engine/decode.js";
import { encode } from "../../bindings/engine/encode.js";
import { PostcardError, schemaFromJson } from "../../bindings/index.js";
import { postcardPlan } from "../../bindings/postcard/plan.js";
import { shapeOf } from "../../bindings/schema/shape.js";
import { InputError } from "../../tooling/input/input-error.js";
import { JsonReader } from "../../tooling/input/json.js";
import { Output } from "../../tooling/json/output.js";
import { fromJson, jsonNode, toJsonLines } from "../../tooling/json/plans.js";
import { damage, seeded } from "./generate.js";
import { optionsOf } from "./model.js";
import { readInPieces } from "./text.js";

/** Rust's bytes come back from our JSON as they were, and damaged JSON is refused or read without a crash. */
export function checkJson(example) {
  const shape = shapeOf(jsonNode(schemaFromJson(example.schema)));
  const out = new Output();
  const plan = toJsonLines(fromJson(postcardPlan(shape, optionsOf(example.options))), out);
  const random = seeded(example.seed);
  for (const bytes of example.encoded.map((hex) => new Uint8Array(Buffer.from(hex, "hex")))) {
    decode(plan, bytes);
    const text = out.unwrite(0);
    JSON.parse(text);
    deepStrictEqual(
      readInPieces(new JsonReader(), [text]).map(({ tree }) => encode(plan, tree)),
      [bytes],
    );
    for (const value of readInPieces(new JsonReader(), [String(Buffer.from(damage(random, Buffer.from(text))))])) {
      try {
        if (!(value instanceof InputError)) encode(plan, value.tree);
      } catch (error) {
        ok(error instanceof PostcardError && !error.cause, error);
      }
    }
  }
}

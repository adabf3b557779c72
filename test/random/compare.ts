// Checks a codec against what the Rust crate did with the same values and bytes.

import { deepStrictEqual, equal, ok } from "node:assert";
import * as p from "postcard-wasm";
import { onItsPath } from "../paths.js";
import { optionsOf, toJs } from "./model.js";

const bytesOf = (hex) => new Uint8Array(Buffer.from(hex, "hex"));

export function outcomeOf(run) {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof p.PostcardError)) throw error;
    return { error };
  }
}

export function refusalInNode({ schema, options }, input) {
  return outcomeOf(() => p.codec(p.schemaFromJson(schema), optionsOf(options)).take(bytesOf(input))).error?.code;
}

export function expectedCode(rust) {
  if (rust.error === "SerdeDeCustom" && rust.intact !== false) return "BadEnum";
  const code = rust.error.replace("Deserialize", "");
  return rust.intact === false && code !== "BadEncoding" ? "BadCrc" : code;
}

/** An emitted function leaves a deep value to the interpreter, at a depth that falls as the type widens. */
const MAX_HELD_DEPTH = 32;

function depthOf(value) {
  return typeof value === "object" && value !== null ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
}

export function compare(example) {
  const run = depthOf(example.values) > MAX_HELD_DEPTH ? (call) => call() : onItsPath;
  const schema = p.schemaFromJson(example.schema);
  const codec = p.codec(schema, optionsOf(example.options));
  const values = example.values.map((value) => toJs(example.schema, value));
  const messages = example.encoded.map(bytesOf);

  for (const [index, value] of values.entries()) {
    const bytes = messages[index];
    deepStrictEqual(
      run(() => codec.encode(value)),
      bytes,
    );
    deepStrictEqual(
      run(() => codec.decode(bytes)),
      value,
    );
    equal(codec.size(value), bytes.length);
    ok(bytes.length <= (codec.maxSize ?? Infinity));
    const target = new Uint8Array(bytes.length + 2).fill(0xaa);
    equal(
      run(() => codec.encodeInto(value, target.subarray(1))),
      bytes.length,
    );
    deepStrictEqual(target, Uint8Array.from([0xaa, ...bytes, 0xaa]));
  }
  if (messages.every((bytes) => bytes.length)) {
    deepStrictEqual(
      run(() => codec.decodeAll(Buffer.concat(messages))),
      values,
    );
  }

  for (const [index, rust] of example.decoded.entries()) {
    const input = bytesOf(example.inputs[index]);
    const ours = outcomeOf(() => codec.take(input));
    if (rust.error === "GaveUp") continue;
    const context = `input ${example.inputs[index]}: ${ours.error?.message}`;
    equal(ours.error?.code, rust.error && expectedCode(rust), context);
    const whole = outcomeOf(() => ({ value: codec.decode(input) }));
    deepStrictEqual([whole.value, whole.error?.message], [ours.value, ours.error?.message], context);
    if (ours.error) {
      ok(ours.error.offset >= 0 && ours.error.offset <= input.length, context);
    } else {
      deepStrictEqual(ours.value, toJs(example.schema, rust.value), context);
      equal(ours.rest.length, rust.rest, context);
    }
  }
}

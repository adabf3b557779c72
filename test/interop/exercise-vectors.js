// What the browsers run of the Rust crate's vectors. Values cross as text, which both drivers carry unchanged.

import * as p from "postcard-wasm";

const fromHex = (hex) => Uint8Array.from(hex.match(/\w\w/g) ?? [], (byte) => Number.parseInt(byte, 16));
const toHex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

/** JSON that also tells apart what JSON cannot. */
export function show(whole) {
  return JSON.stringify(whole, (_, value) => {
    if (typeof value === "bigint") return { bigint: String(value) };
    if (typeof value === "number" && !Number.isFinite(value)) return { number: String(value) };
    if (Object.is(value, -0)) return { number: "-0" };
    return value instanceof Map || ArrayBuffer.isView(value) ? { [value.constructor.name]: [...value] } : value;
  });
}

function outcomes(codec, { encoded, inputs }) {
  const both = (value) => [show(value), toHex(codec.encode(value))];
  const taken = (input) => {
    try {
      return show(codec.take(input).value);
    } catch (error) {
      return error.code;
    }
  };
  return [...encoded.map((hex) => both(codec.decode(fromHex(hex)))), ...inputs.map(fromHex).map(taken)];
}

/** `emitted` counts the codecs that got an emitted module, since the product falls back in silence. */
export function runVectors(text) {
  const results = { cold: [], warm: [], emitted: 0 };
  let isEmitted;
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(module, imports) {
      super(module, imports);
      if (imports?.engine) isEmitted = true;
    }
  };
  for (const example of JSON.parse(text, (_, value) => (value?.bigint ? BigInt(value.bigint) : value))) {
    isEmitted = false;
    const codec = p.codec(p.schemaFromJson(example.schema), example.options);
    results.cold.push(outcomes(codec, example));
    const message = fromHex(example.encoded[0]);
    for (let count = 0; count < 1100; count++) codec.decode(message);
    results.warm.push(outcomes(codec, example));
    if (isEmitted) results.emitted++;
  }
  return JSON.stringify(results);
}

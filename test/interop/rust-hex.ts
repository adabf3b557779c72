import { ask, rustProgram } from "./peer.js";

/** The bytes that the Rust crate writes for one value. */
export function rustHex(schema, value, options) {
  const request = { schema: { postcardSchema: 1, root: schema }, options, values: [value] };
  return ask(rustProgram("codec"), [request])[0].encoded[0];
}

import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";
import { expect } from "vitest";

export const SERDE = "#[derive(Serialize, Deserialize)]";

export function expectSchema(source, expected, options = {}, name = "T") {
  expect(p.schemaToJson(schemasFromRust(source, options).get(name))).toEqual(p.schemaToJson(expected));
}

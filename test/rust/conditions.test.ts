// What features and other settings do to a type, and when the user is told.

import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";
import { expect, test } from "vitest";
import { failure } from "../hex.js";
import { expectSchema, SERDE } from "./reading.js";

function warningsOf(source, options = {}) {
  const schemas = schemasFromRust(source, options);
  schemas.get("T");
  return schemas.warnings;
}

test.for([
  `${SERDE} struct T { #[cfg_attr(not(feature = "x"), serde(skip_serializing, skip_deserializing))] a: u8 }`,
  '#[cfg(feature = "x")] type T = u32; #[cfg(not(feature = "x"))] type T = u8;',
  '#[cfg(feature = "x")] const N: usize = 2; #[cfg(not(feature = "x"))] const N: usize = 1; type T = [u8; 2 * N];',
  `#[cfg_attr(feature = "x", derive(Serialize))] #[cfg_attr(feature = "y", derive(Serialize))]
   enum T { #[cfg(feature = "x")] A, B }`,
])("%s has a warning until its feature is on", (source) => {
  expect(warningsOf(source)).toEqual([expect.stringContaining("--features x")]);
  expect(warningsOf(source, { features: ["x"] })).toEqual([]);
});

test("a setting may have several values at once", () => {
  const source = `${SERDE} struct T(#[cfg(atomic = "8")] u8, #[cfg(atomic = "32")] u32, #[cfg(atomic = "64")] u64);`;
  expectSchema(source, p.struct([p.u8, p.u32]), { cfg: { atomic: ["8", "32"] } });
});

test("a shift whose type comes from the other operand is not worked out as a wider one", () => {
  const source = "const A: u8 = 1; type T = [u8; ((0x81 << 1) | A) as usize];";
  expect(failure(() => schemasFromRust(source).get("T")).message).toContain("not a constant that can be worked out");
});

test("the stand-in that is asked for a trait's constant mends it", () => {
  const source = "struct K; type T = [u8; <K as Layout>::N];";
  expect(failure(() => schemasFromRust(source).get("T")).message).toContain("--assume '<K as Layout>::N=NUMBER'");
  expectSchema(source, p.array(p.u8, 8), { types: { "<K as Layout>::N": "u8::BITS" } });
});

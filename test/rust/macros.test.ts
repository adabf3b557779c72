import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";
import { expect, test } from "vitest";
import { failure } from "../hex.js";
import { expectSchema, SERDE } from "./reading.js";

const OLD = `mod old { ${SERDE} pub struct U(pub u8); } use old::*; ${SERDE} struct T(U);`;

test.for([
  [
    "a later definition hides an earlier one",
    "macro_rules! m { () => { type A = u8; } } m!(); macro_rules! m { () => { type B = i8; } } m!(); type T = (A, B);",
    p.tuple([p.u8, p.i8]),
  ],
  [
    "a definition ends with its module, unless that has macro_use",
    `macro_rules! m { () => { type T = u8; } } #[macro_use] mod a { macro_rules! m { () => { type T = i8; } } }
     mod b { macro_rules! m { () => { type T = bool; } } } m!();`,
    p.i8,
  ],
  [
    "an exported macro is there before its definition",
    "mod a { crate::m!(); } mod b { #[macro_export] macro_rules! m { () => { pub type T = $crate::U; } } } type U = u8;",
    p.u8,
  ],
  [
    "a rule is passed over where an expression ends early",
    "macro_rules! m { ($e:expr) => { type T = u8; }; ($n:ident: $t:ty) => { type T = $t; } } m!(x: i8);",
    p.i8,
  ],
  [
    "a macro may define a macro, and pass items on",
    "macro_rules! outer { ($n:ident) => { macro_rules! $n { ($i:item) => { $i } } } } outer!(m); m! { type T = [u8; 2]; }",
    p.array(p.u8, 2),
  ],
  [
    "a call that is switched off defines nothing",
    'macro_rules! m { ($t:ty) => { type T = $t; } } #[cfg(feature = "a")] m!(u8); #[cfg(not(feature = "a"))] m!(i8);',
    p.i8,
  ],
  [
    "a call that only uses a name leaves it alone",
    `${OLD} other::impl_display!(U); const_assert!(U); other::m!(x: U);`,
    p.struct(p.struct(p.u8)),
  ],
  [
    "a rule's own `>` may be a half of `>>`",
    "macro_rules! m { ($n:ident<$t:ty>) => { type $n = $t; }; ($($x:tt)*) => { type T = u8; } } m!(T<Vec<u16>>);",
    p.seq(p.u16),
  ],
  [
    "macro_use may stand inside its module",
    "macro_rules! m { () => { type T = u8; } } mod a { #![macro_use] macro_rules! m { () => { type T = i8; } } } m!();",
    p.i8,
  ],
  [
    "a glob may bring serde_repr's derive under serde's name",
    "mod prelude { pub use serde_repr::Serialize_repr as Serialize; } use prelude::*; #[derive(Serialize)] #[repr(i8)] enum T { A = 5 }",
    p.i8,
  ],
])("%s", ([, source, expected]) => {
  expectSchema(source, expected);
});

test.for([
  [`${OLD} other::m! { pub struct U(u16); }`, "`U` may be defined by the call of `m!`", "U"],
  [`${OLD} other::newtype!(U, u16);`, "`U` may be defined by the call of `newtype!`", "U"],
  ["enum U { A } other::sent_as_byte!(U); struct T(U);", "the macro `sent_as_byte!` may implement", "U"],
  ["enum U { A } const _: () = { other::m!(U); }; struct T(U);", "the macro `m!` may implement", "U"],
  [`use open_enum::open_enum as open; #[open] ${SERDE} enum U { A } ${SERDE} struct T(U);`, "#[open] rewrites", "U"],
  [`#[bilge::bitsize(8)] ${SERDE} struct U { a: u4, b: u4 } ${SERDE} struct T(U);`, "#[bitsize] rewrites", "U"],
  [`#[apply(other::m)] ${SERDE} struct U(u8); ${SERDE} struct T(U);`, "#[apply] rewrites", "U"],
])("%s is refused, and a stand-in mends it", ([source, cause, name]) => {
  expect(failure(() => schemasFromRust(source).get("T")).message).toMatch(/line 1: .*--assume/);
  expect(failure(() => schemasFromRust(source).get("T")).message).toContain(cause);
  expectSchema(source, p.struct(p.u16), { types: { [name]: "u16" } });
});

test("a name that a call may define, and a glob has too, is refused with the stand-in that means the glob's", () => {
  const source = `${OLD} other::m!(U);`;
  expect(failure(() => schemasFromRust(source).get("T")).message).toContain("--assume crate::U=crate::old::U");
  expectSchema(source, p.struct(p.struct(p.u8)), { types: { "crate::U": "crate::old::U" } });
});

import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";
import { describe, expect, test } from "vitest";
import { failure } from "../hex.js";
import { expectSchema, SERDE } from "./reading.js";

test.for([
  ["struct T;", p.struct(null)],
  [
    "\ufeff#!/usr/bin/env cargo\r\nstruct T(pub(crate) u8, (i8), (), (u8,));",
    p.struct([p.u8, p.i8, p.unit, p.tuple([p.u8])]),
  ],
  ["enum T { A = 5, r#B(u8), C { r#fn: &'static mut str } }", p.enum({ A: null, B: p.u8, C: { fn: p.string } })],
  ["type T = (Vec<u8>, &'static [u8], [u8; 2], Vec<i8>);", p.tuple([p.bytes, p.bytes, p.array(p.u8, 2), p.seq(p.i8)])],
  ["type Byte = u8; struct B(u8); type T = (Vec<Byte>, Vec<B>);", p.tuple([p.bytes, p.seq(p.struct(p.u8))])],
  [
    "use heapless::{String, Vec as V}; type T = (String<4>, V<u8, 5>);",
    p.tuple([p.bounded(p.string, 4), p.bounded(p.bytes, 5)]),
  ],
  ["use heapless::*; type T = Vec<u16, 5>;", p.bounded(p.seq(p.u16), 5)],
  ["extern crate heapless_v0_8 as h; mod m { pub type T = h::Deque<u8, 2>; }", p.bounded(p.seq(p.u8), 2)],
  ["type T = HashMap<String, Vec<u16, 3>>;", p.map(p.string, p.bounded(p.seq(p.u16), 3))],
  [
    "struct String(u8); mod a { pub use super::*; pub use crate::b::*; } mod b { pub use crate::a::*; } type T = b::String;",
    p.struct(p.u8),
  ],
  ["const N: usize = 2 + 300 as u8 as usize * 2; type T = [u8; N];", p.array(p.u8, 90)],
  ["struct G<A, const N: usize = 1>([A; N]); type T = G<bool>;", p.struct(p.array(p.bool, 1))],
  ["#[derive(Deserialize)] enum T { A, #[serde(skip)] B(Foo), C }", p.enum({ A: null, C: null })],
  ["use std::*; type T = time::Duration;", p.struct({ secs: p.u64, nanos: p.u32 })],
  ["use time::*; type T = Duration;", p.tuple([p.i64, p.i32])],
  [
    "mod a { pub struct U(pub u8); } mod b { pub use crate::a::*; pub struct U(pub i8); } mod c { pub use crate::b::*; } use c::*; type T = U;",
    p.struct(p.i8),
  ],
  ["enum E { A = 2, B } const N: u8 = !0xfc; type T = [u8; E::B as usize + N as usize];", p.array(p.u8, 6)],
  ["use core::u8; fn broken( { ) } struct T(u8);", p.struct(p.u8)],
  [`#[derive(Serialize)] struct T { #[serde(skip_serializing)] a: Foo, b: u8 }`, p.struct({ b: p.u8 })],
  [
    `#[cfg_attr(feature = "serde", derive(Serialize))] struct T { #[cfg_attr(feature = "serde", serde(skip))] a: u8 }`,
    p.struct({}),
  ],
  [`#[cfg(unix)] use std::vec::Vec; #[cfg(not(unix))] use alloc::vec::Vec; #[cfg(unix)] type T = Vec<u8>;`, p.bytes],
  [
    "mod a { const N: usize = 4; use heapless::Vec; } mod b { pub const N: usize = 6; } use a::*; use b::*; type T = Vec<[u8; N]>;",
    p.seq(p.array(p.u8, 6)),
  ],
  ["mod a { pub mod b { pub type Duration = u32; } } use a::*; use b::*; type T = Duration;", p.u32],
  [
    'mod a { #![cfg(feature = "x")] pub type U = u8; } mod b { #![cfg(not(feature = "x"))] pub type U = u32; } use a::*; use b::*; type T = U;',
    p.u32,
  ],
  [
    '#[cfg(feature = "s")] type U = u8; #[cfg(not(feature = "s"))] type U = u32; #[cfg_attr(feature = "s", derive(Serialize))] struct T(U);',
    p.struct(p.u8),
  ],
  [
    "struct T { température: ::heapless::Vec<u8, 4>, b: ::core::primitive::u8 }",
    p.struct({ température: p.bounded(p.bytes, 4), b: p.u8 }),
  ],
  ["#[derive(Serialize, BorshSerialize)] struct T; impl<S> rkyv::Serialize<S> for T {}", p.struct(null)],
  ["use serde_repr::Serialize_repr as Serialize; #[derive(Serialize)] #[repr(u8)] enum T { A = 5 }", p.u8],
  ["#[derive(Deserialize)] #[serde(transparent)] struct T { #[serde(default)] b: u32, a: u8 }", p.u8],
])("%s", ([source, expected]) => {
  expectSchema(source, expected);
});

test.for([
  ["struct T { a: Foo }", "`Foo` is not known", "--assume"],
  ["use embassy_time::Duration; struct T(Duration);", "`embassy_time::Duration` is not known", "--assume"],
  ["use embassy_time::*; struct T(Duration);", "`Duration` is not known", "--assume"],
  ["struct T(U); struct U(u8); impl serde::Serialize for U {}", "hand-written", "--assume"],
  ["use serde::Deserialize as D; struct T; const _: () = { impl<'a> D<'a> for T {} };", "hand-written", "--assume"],
  [`${SERDE} struct T(U); #[derive(Clone)] struct U(u8);`, "does not derive", "--assume"],
  ["#[derive(SerializeDisplay)] struct T(u8);", "SerializeDisplay", "--assume"],
  ["struct T { #[serde(flatten)] a: u8 }", "flatten", "remove it"],
  ["#[serde(untagged)] enum T { A }", "untagged", "remove it"],
  ['#[serde(tag = "t")] struct T { a: u8 }', "tag", "remove it"],
  ["struct T { #[serde(skip_serializing)] a: u8 }", "one way only", "skip"],
  ["enum T { A, #[serde(skip)] B, C }", "before others", "move it to the end"],
  ["enum T { #[serde(skip_deserializing)] B, C }", "before others", "move it to the end"],
  ['struct T { #[serde(with = "hex")] a: u8 }', 'with = "hex"', "--assume"],
  [
    'struct T { #[serde(serialize_with = "postcard::fixint::le::serialize")] a: u16 }',
    "two directions differ",
    "--assume",
  ],
  ['struct T { #[serde_as(as = "Hex")] a: u8 }', "serde_as", "--assume"],
  ["struct T { #[serde(brand_new)] a: u8 }", "brand_new", "--assume"],
  ["struct T { #[cfg(unix)] a: u8 }", "cfg(unix)", "--cfg unix=true"],
  ["struct T { #[cfg_attr(unix, serde(skip))] a: u8 }", "cfg(unix)", "--cfg"],
  ["#[cfg(unix)] type U = u8; #[cfg(not(unix))] type U = u16; struct T(U);", "cfg(unix)", "--cfg"],
  ['#[cfg(feature = "x")] struct U; struct T(U);', "switched off", "--features"],
  ["struct T([u8; size_of::<u32>()]);", "size_of", "literal"],
  ["struct T([u8; 1 / 0]);", "1 / 0", "literal"],
  ["struct T([u8; MAX]);", "`MAX`", "--assume MAX=NUMBER"],
  ["struct T(Box<dyn Any>);", "dyn Any", "concrete"],
  ["mod m; struct T(m::U);", "m.rs", "folder"],
  ["struct T { a: u8 b: u8 }", "not valid Rust", "compiles"],
  ["type A = B; type B = A; struct T(A);", "never comes to an end", "itself"],
  ["struct G<A>(Option<Box<G<(A, A)>>>); struct T(G<u8>);", "without end", "same arguments"],
  ['struct T { #[serde(rename = "1")] a: u8 }', "integer-like", "change it"],
  ['struct T { #[serde(rename = "b")] a: u8, b: u8 }', "both named", "rename"],
  [
    'struct T(u8); #[cfg(feature = "serde")] mod m { impl serde::Serialize for super::T {} }',
    "hand-written",
    "--assume",
  ],
  ["cfg_if! { if #[cfg(a)] { type Duration = u32; } } struct T(Duration);", "`Duration` is not known", "--assume"],
  [
    "mod a { pub type U = u8; } mod b { pub type U = u32; } #[cfg(unix)] use a::*; #[cfg(not(unix))] use b::*; struct T(U);",
    "cfg(unix)",
    "--cfg",
  ],
  ['#[cfg_attr(unix, path = "u.rs")] mod m; struct T(m::U);', "cfg(unix)", "--cfg"],
  ["#[derive(Serialize_repr)] #[cfg_attr(unix, repr(u8))] enum T { A }", "cfg(unix)", "--cfg"],
  ["#[bitfield(u16)] struct T { a: u8, b: u8 }", "bitfield", "--assume"],
  ["use crate::*; struct T(Duration);", "`Duration` is not known", "folder"],
  ["use core::fmt::*; use embassy_time::*; struct T(Duration);", "`Duration` is not known", "--assume"],
  ["mod a { pub type U = u8; } #[cfg(unix)] type U = u32; use a::*; struct T(U);", "cfg(unix)", "--cfg"],
  ["use ble::types::uuid::Uuid; struct T(Uuid);", "is not known", "--assume"],
])("%s is refused with file, line, cause and remedy", ([source, cause, remedy]) => {
  const schemas = schemasFromRust(`\n\n${source}\n${source.includes("derive") ? SERDE : ""} struct Sound(u8);`, {
    file: "src/lib.rs",
  });
  const { code, message } = failure(() => schemas.get("T"));
  expect(code).toBe("BadSchema");
  for (const part of ["src/lib.rs:3:", cause, remedy]) expect(message).toContain(part);
  expect(p.schemaToJson(schemas.get("Sound")).root).toEqual({ kind: "struct", inner: "u8" });
});

test("an error has the way to the field, and a failure inside a cycle fails the whole cycle", () => {
  const schemas = schemasFromRust("struct A { b: Vec<B>, bad: Foo } enum B { More { a: A } }");
  expect(failure(() => schemas.get("A")).path).toEqual(["A", "bad"]);
  expect(failure(() => schemas.get("B")).path).toEqual(["B", "More", "a", "bad"]);
});

describe("options", () => {
  test("types stand in for unknown types, hand-written ones and adapters", () => {
    const source = `use embassy_time::Instant; struct Id(u8); impl Serialize for Id {}
      struct T(Instant, Id, #[serde(with = "my::hex")] u8);`;
    const types = { Instant: p.asNumber(p.u64), Id: "[u8; 2]", "my::hex": p.string };
    expectSchema(source, p.struct([p.asNumber(p.u64), p.array(p.u8, 2), p.string]), { types });
  });

  test("a generic type is supplied for each of its forms", () => {
    const source = "use embassy_time::Duration; struct T(Vector3<f32>, Vector3<i16>, Duration);";
    const types = { "Vector3<f32>": "[f32; 3]", Vector3: "[i16; 3]", Duration: "Wrapping<u64>" };
    expectSchema(source, p.struct([p.array(p.f32, 3), p.array(p.i16, 3), p.u64]), { types });
    expect(failure(() => schemasFromRust(source, { types: { Vector3: "u8" } }).get("T")).message).toContain(
      "Vector3<i16>",
    );
  });

  test("one stand-in with parameters serves every form of a generic type", () => {
    const types = { "Vector3<T>": "[T; 3]", "Vector3<bool>": "u8", "Ring<Item, N>": "heapless::Vec<Item, N>" };
    const expected = p.struct([p.array(p.array(p.i16, 3), 3), p.u8, p.bounded(p.bytes, 4)]);
    expectSchema("struct T(Vector3<Vector3<i16>>, Vector3<bool>, Ring<u8, 4>);", expected, { types });
  });

  test("a constant can be given, whether it is missing or cannot be worked out", () => {
    const source =
      "const A: usize = size_of::<u16>(); struct G<const N: usize>([u8; N]); struct T([u8; A + 1], G<B>, [u8; m::C]);";
    const expected = p.struct([p.array(p.u8, 3), p.struct(p.array(p.u8, 4)), p.array(p.u8, 5)]);
    expectSchema(source, expected, { types: { A: "2", B: 4, "m::C": "0x5" } });
  });

  test("a readFile that throws for a missing file still serves the modules", () => {
    const readFile = (path) => {
      if (path !== "src/a.rs") throw new Error("no such file");
      return "pub struct T(u8);";
    };
    expectSchema("mod a;", p.struct(p.u8), { file: "src/lib.rs", readFile });
  });

  test("features and cfg choose members", () => {
    const source = `enum T { #[cfg(feature = "a")] A, #[cfg(any(unix, target_os = "none"))] B, #[cfg(test)] C, D }`;
    expectSchema(source, p.enum({ A: null, B: null, D: null }), { features: ["a"], cfg: { target_os: "none" } });
    expectSchema(source, p.enum({ D: null }), { cfg: { target_os: "linux", unix: false } });
  });

  test("readFile follows modules", () => {
    const files = {
      "src/a.rs": "pub mod b;",
      "src/a/b/mod.rs": '#[path = "x.rs"] pub mod c;',
      "src/a/b/x.rs": "pub struct T(u8);",
    };
    expectSchema("mod a;", p.struct(p.u8), { file: "src/lib.rs", readFile: (path) => files[path] });
  });
});

test("names lists the serde types, with a path where two share a name", () => {
  const schemas = schemasFromRust(`mod a { ${SERDE} struct X; ${SERDE} struct Y; } mod b { ${SERDE} struct X(u8); }
    ${SERDE} struct G<T>(T); struct Private; #[cfg(test)] mod tests { ${SERDE} struct Z; }`);
  expect(schemas.names).toEqual(["a::X", "Y", "b::X"]);
  expect(p.schemaToJson(schemas.get("Vec<G<b::X>>"))).toEqual(p.schemaToJson(p.seq(p.struct(p.struct(p.u8)))));
  expect(failure(() => schemas.get("X")).message).toContain("choose from a::X, b::X");
  expect(failure(() => schemas.get("W")).message).toContain("choose from a::X, Y, b::X");
  expect(failure(() => schemas.get("G")).message).toContain("G<u8>");
});

test("a type that is asked for may use a keyword, or leave out a capacity", () => {
  const source = `use heapless::Vec; mod r#type { ${SERDE} pub struct r#await(u8); }`;
  for (const name of ["await", "r#await", "type::await"]) expectSchema(source, p.struct(p.u8), {}, name);
  expectSchema(source, p.seq(p.struct(p.u8)), {}, "Vec<await>");
});

describe("warnings", () => {
  const warningsOf = (source, options) => schemasFromRust(source, options).warnings;

  test.for([
    ['enum T { #[cfg(feature = "a")] A, B }', /^line 1: the variant `T::A` is left out.*--features a$/],
    ['enum T { A { #[cfg(all(feature = "a", feature = "b"))] x: u8 } }', /the field `T::A.x` .*--features a,b$/],
    ['struct T(u8, #[cfg_attr(not(feature = "a"), serde(skip))] u8);', /the field `T.1` .*--features a$/],
    ["struct T(heapless::String<{ limit() }>);", /capacity .* unbounded/],
    ["struct T(heapless::String<other::MAX>);", /unbounded.*--assume other::MAX=NUMBER/],
    ["#[my::wrap(x)] struct T;", /#\[my::wrap\] is not known.*--assume/],
    ['use other::*; include!(concat!(env!("OUT_DIR"), "/a.rs")); struct T;', /`include!` names cannot be read/],
  ])("%s has one", ([source, warning]) => {
    expect(warningsOf(source)).toEqual([expect.stringMatching(warning)]);
  });

  test.for([
    'enum T { #[cfg(test)] A, #[cfg(all(test, feature = "a"))] B, #[cfg(not(feature = "a"))] C }',
    '#[derive(Serialize, Gadget)] #[gadget(x)] #[rustfmt::skip] #[non_exhaustive] #[repr(C)] #[error("a")] struct T;',
    `${SERDE} struct T; struct Local { #[cfg(feature = "a")] a: u8 }`,
  ])("%s has none", (source) => {
    expect(warningsOf(source)).toEqual([]);
  });

  test("a stand-in or a feature that matches nothing has one", () => {
    const options = { types: { Instant: "u64", Isntant: "u64" }, features: ["raido"] };
    expect(warningsOf('struct T(Instant); #[cfg(feature = "radio")] struct U;', options)).toEqual([
      expect.stringMatching(/`raido`.*radio/),
      expect.stringContaining("`Isntant`"),
    ]);
  });

  test("derives that are assumed for a whole crate have one", () => {
    expect(warningsOf("struct T;", { file: "src/lib.rs" })).toEqual([
      expect.stringContaining("no type in this crate derives"),
    ]);
  });
});

// These come to an end within the test's time only if the work is not exponential.
describe("source that multiplies", () => {
  const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1, index)).join("\n");

  test.for([
    [
      "globs in a circle",
      `${lines(40, (n) => `pub mod m${n} { pub use super::*; pub use super::Z; } pub use m${n}::*;`)} struct Z; type T = m1::m2::Z;`,
    ],
    [
      "a macro that never ends",
      "macro_rules! m { ($($t:tt)*) => { m!($($t)* $($t)*); m!(); } } m!(x); struct Z; type T = Z;",
    ],
    ["a file that includes itself", '#[path = "./lib.rs"] mod a; #[path = "../src/lib.rs"] mod b; struct T;'],
  ])("%s is read", ([, source]) => {
    const readFile = (path) => (path.endsWith("lib.rs") ? source : undefined);
    expectSchema(source, p.struct(null), { file: "src/lib.rs", readFile });
  });

  test.for([
    [
      "aliases that double",
      `type A0 = u8; ${lines(40, (n, m) => `type A${n} = (A${m}, A${m});`)} type T = A40;`,
      "parts",
    ],
    [
      "generic aliases",
      `type A0<X> = X; ${lines(40, (n, m) => `type A${n}<X> = A${m}<A${m}<X>>;`)} type T = A40<u8>;`,
      "parts",
    ],
    ["a chain of structs", `struct A0; ${lines(2000, (n, m) => `struct A${n}(A${m});`)} type T = A2000;`, "512 deep"],
  ])("%s are refused", ([, source, cause]) => {
    expect(failure(() => schemasFromRust(source).get("T")).message).toContain(cause);
  });

  test("a chain of 500 structs is read from its far end", () => {
    const source = `struct A0(u8); ${lines(500, (n, m) => `struct A${n}(A${m});`)}`;
    expect(p.codec(schemasFromRust(source).get("A500")).decode(Uint8Array.of(7))).toBe(7);
  });
});

import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";
import { expect, test } from "vitest";
import { failure } from "../hex.js";
import { expectSchema, SERDE } from "./reading.js";

const writing = (body) =>
  `impl Serialize for T { fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> { ${body} } }`;
const reading = (body) =>
  `impl<'de> Deserialize<'de> for T { fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> { ${body} } }`;
const TYPES = `${SERDE} struct Inner(i8); struct T { n: u16, text: String, inner: Box<Inner> }`;

test.for([
  [writing('if !s.is_human_readable() { return s.serialize_i64(1); } s.serialize_str("a")'), p.i64],
  [writing('if self.n == 0 { return Err(S::Error::custom("a")); } self.inner.0.serialize(s)'), p.i8],
  [writing('s.serialize_newtype_struct("T", &self.n)'), p.u16],
  [writing("s.collect_str(self)"), p.string],
  [writing("self.text.as_bytes().serialize(s)"), p.bytes],
  [writing("let raw: Vec<i8> = self.into(); <Vec<i8> as Serialize>::serialize(&raw, s)"), p.seq(p.i8)],
  [writing("Inner(1); Inner::from(self).serialize(s)"), p.struct(p.i8)],
  [writing("s.serialize_u8(1)") + reading("d.deserialize_u8(Visitor)"), p.u8],
  [writing("s.serialize_bytes(self.a())") + reading("Ok(T::new(Vec::<u8>::deserialize(d)?))"), p.bytes],
  [reading("match <&str>::deserialize(d)? { _ => todo!() }"), p.string],
  [writing("Inner(1).serialize(s)"), p.struct(p.i8)],
  [writing("Into::<u32>::into(*self).serialize(s)"), p.u32],
  [writing("Serializer::serialize_u32(s, 1)"), p.u32],
  [writing("serde::Serialize::serialize(&self.n, s)"), p.u16],
  [writing("serde_bytes::Serialize::serialize(&self.n.to_le_bytes(), s)"), p.bounded(p.bytes, 2)],
  [reading("Ok(Self { n: Deserialize::deserialize(d)?, ..Default::default() })"), p.u16],
])("%s is proved", ([impls, expected]) => {
  expectSchema(`${TYPES} ${impls}`, expected);
});

test.for([
  writing("if self.n > 5 { s.serialize_u8(1) } else { s.serialize_u16(1) }"),
  writing("match self.n { 0 => s.serialize_u8(1), _ => s.serialize_u16(1) }"),
  writing("if self.n == 0 { return s.serialize_none(); } self.n.serialize(s)"),
  writing("if s.is_human_readable() || self.n == 0 { s.serialize_u8(1) } else { s.serialize_u16(1) }"),
  writing("let mut all = s.serialize_tuple(1)?; all.serialize_element(&self.n)?; all.end()"),
  writing("let v = self.n; let v = convert(v); v.serialize(s)"),
  writing("let v = self.n; let (v, _) = (1u8, v); v.serialize(s)"),
  writing("self.n.count_ones().serialize(s)"),
  writing("(self.n + 1).serialize(s)"),
  writing("(**self).serialize(s)"),
  writing("#[cfg(unix)] let v = 1 as u8; #[cfg(not(unix))] let v = 1 as u32; v.serialize(s)"),
  writing("type Inner = u32; Inner::from(self.n).serialize(s)"),
  writing("let s = Wrapper(s); s.serialize_u8(1)"),
  writing("send!(self.n, s)"),
  writing("(self.n >> self.n as u8).serialize(s)"),
  writing("other::Serialize::serialize(&self.n, s)"),
  `${writing("<u16 as own::Serialize>::serialize(&self.n, s)")} mod own { pub trait Serialize {} }`,
  `${writing("fixint::le::serialize(&self.n, s)")} mod fixint { pub mod le { pub fn serialize() {} } }`,
  writing("Self::serialize(self, s)"),
  `${writing("self.inner.serialize(s)")} impl Inner { fn serialize<S>(&self, s: S) {} }`,
  writing("s.serialize_u8(1)") + reading("Ok(T::new(u16::deserialize(d)?))"),
  writing("s.serialize_u8(1)") + reading("d.deserialize_any(Visitor)"),
  writing("s.serialize_u8(1)") + reading("if ready() { return Ok(T::new(0)); } u8::deserialize(d).map(T::new)"),
])("%s is refused, and a stand-in mends it", (impls) => {
  const source = `${TYPES} ${impls}`;
  expect(failure(() => schemasFromRust(source).get("T")).message).toMatch(/line 1: `T` has a hand-written .*--assume/);
  expectSchema(source, p.u8, { types: { T: "u8" } });
});

test("a pattern that takes the only field out of `self` gives that field", () => {
  expectSchema(`struct T(i8); ${writing("let Self(v) = self; v.serialize(s)")}`, p.i8);
  expectSchema(`struct T { v: i8 } ${writing("let Self { v } = self; v.serialize(s)")}`, p.i8);
});

test("a parameter's default does not hold in an expression", () => {
  const source = `${SERDE} struct W<A = u8>(A); struct T(W<i32>); ${writing("W::serialize(&self.0, s)")}`;
  expectSchema(source, p.struct(p.i32));
});

test("a generic function has its field's bytes only if its bound is serde's trait", () => {
  const source = (bound) => `${SERDE} struct T { #[serde(serialize_with = "sent")] n: u16 } trait Wire {}
    fn sent<V: ${bound}, S: Serializer>(v: &V, s: S) -> Result<S::Ok, S::Error> { v.serialize(s) }`;
  expectSchema(source("Serialize"), p.struct({ n: p.u16 }));
  for (const bound of ["Wire", "serde_bytes::Serialize"]) {
    expect(failure(() => schemasFromRust(source(bound)).get("T")).message).toContain("are not known");
  }
});

test("an impl under a feature turns that on, as a derive under one does", () => {
  const source = `struct T(U); #[cfg(feature = "s")] type U = i8; #[cfg(not(feature = "s"))] type U = u8;
    #[cfg(feature = "s")] mod wire { use super::*; ${writing("self.0.serialize(s)")} }`;
  expectSchema(source, p.i8);
});

test("a function for one direction must have the bytes of the field's own type", () => {
  const source = (type) => `${SERDE} struct T { #[serde(deserialize_with = "checked")] n: u16 }
    fn checked<'de, D: Deserializer<'de>>(d: D) -> Result<u16, D::Error> { Ok(${type}::deserialize(d)?.into()) }`;
  expectSchema(source("u16"), p.struct({ n: p.u16 }));
  expect(failure(() => schemasFromRust(source("u8")).get("T")).message).toContain("two directions differ");
});

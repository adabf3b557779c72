// What the reader does where serde's attributes cannot be honoured. The interop tests have those that can.

import * as p from "postcard-wasm";
import * as json from "postcard-wasm/json";
import * as msgpack from "postcard-wasm/msgpack";
import { schemasFromRust } from "postcard-wasm/rust";
import { expect, test } from "vitest";
import { bytes, failure } from "../hex.js";

const read = (source, types) => schemasFromRust(source, { file: "lib.rs", types }).get("T");
const fromNothing = (source, types) => msgpack.codec(read(source, types)).decode(bytes("80"));
const withFunction = (type, body) => `struct T {\n #[serde(default = "f")] a: ${type} } fn f() -> ${type} { ${body} }`;

test.for([
  [withFunction("Option<u8>", "Some(random())"), "f"],
  [withFunction("Option<u8>", "let a = 1; Some(a)"), "f"],
  [withFunction("Option<u8>", "if cfg!(unix) { None } else { Some(1) }"), "f"],
  [withFunction("Option<u8>", "#[cfg(unix)] None"), "f"],
  [withFunction("Option<u8>", "f()"), "f"],
  [withFunction("Option<Box<T>>", "Some(Box::new(T { a: None }))"), "f"],
  [withFunction("String", '"a".to_uppercase()'), "f"],
  [withFunction("std::collections::BTreeSet<u8>", "[2, 1, 1].into()"), "f"],
  [`${withFunction("P", "make(2)")} struct P(u8); fn make(a: u8) -> P { P(a + 1) }`, "f"],
  ['struct T {\n #[serde(default = "other::f")] a: Option<u8> }', "other::f"],
  ['struct T {\n #[serde(default = "other::default")] a: Option<u8> }', "other::default"],
  ['struct T {\n #[serde(default = "other::names::new")] a: String }', "other::names::new"],
  [`${withFunction("P", "<P as Mine>::default()")} #[derive(Default)] struct P(u8);`, "f"],
  [`${withFunction("String", 'W::from("a").to_string()')} struct W(String);`, "f"],
  [`${withFunction("u8", "g::<7>()")} const N: u8 = 1; fn g<const N: u8>() -> u8 { N }`, "f"],
  [`${withFunction("E", "O::A")} enum E { A, B } struct O;`, "f"],
  ["struct T {\n #[serde(default)] a: glam::Quat }", "Quat::default"],
  ["struct T {\n #[serde(default)] a: P } #[derive(SmartDefault)] struct P(#[default = 1] u8);", "P::default"],
  [
    'struct T {\n #[serde(default)] a: P } #[derive(Default)] #[serde(from = "u8", into = "u8")] struct P(u8);',
    "P::default",
  ],
  ["\n#[serde(default)] struct T { a: Option<u8> } impl Default for T { fn default() -> T { load() } }", "T::default"],
])("the default of case %# is not guessed, and a missing field says so", ([source, key]) => {
  const schema = read(source);
  const calls = [
    () => fromNothing(source),
    () => json.parse(schema, "{}"),
    () => p.codec(schema, { fillDefaults: true }).decode(bytes("")),
  ];
  for (const call of calls)
    expect(failure(call).message).toMatch(new RegExp(`in a.*lib.rs:2: .*--assume '${key}=VALUE'`));
  expect(failure(() => msgpack.codec(p.schemaFromJson(p.schemaToJson(schema))).decode(bytes("80"))).path).toEqual([
    "a",
  ]);
});

test("a stand-in gives the value that the source does not", () => {
  expect(fromNothing(withFunction("Option<u8>", "Some(random())"), { f: "Some(4)" })).toEqual({ a: 4 });
  const whole = "#[serde(default)] struct T { a: u8 } impl Default for T { fn default() -> T { load() } }";
  expect(fromNothing(whole, { "T::default": "T { a: 2 }" })).toEqual({ a: 2 });
  expect(fromNothing(withFunction("u8", "LEN"), { LEN: 3 })).toEqual({ a: 3 });
  expect(fromNothing(withFunction("core::num::NonZeroU8", "g()"), { f: "3" })).toEqual({ a: 3 });
  expect(fromNothing(withFunction("std::net::Ipv4Addr", "g()"), { f: '"1.2.3.4"' })).toEqual({ a: [1, 2, 3, 4] });
  expect(fromNothing(withFunction("Result<u8, u8>", "g()"), { f: '{"Ok":1}' })).toEqual({ a: { tag: "Ok", value: 1 } });
});

test("a default under a condition that is not set refuses only a message that needs it", () => {
  const source = 'struct T { #[cfg_attr(unix, serde(default = "f"))] a: Option<u8> } fn f() -> Option<u8> { Some(1) }';
  expect(p.codec(read(source)).decode(bytes("01 02"))).toEqual({ a: 2 });
  expect(failure(() => fromNothing(source)).message).toContain("--cfg unix=true");
});

test("in a type that is only written, a missing field is what its condition says", () => {
  const only = (predicate) =>
    `#[derive(Serialize)] struct T { #[serde(skip_serializing_if = "${predicate}")] a: Vec<u16> }`;
  expect(fromNothing(only("Vec::is_empty"))).toEqual({ a: [] });
  expect(failure(() => fromNothing(only("is_short"))).message).toContain("`is_short` may hold for several values");
  const own = `${only("L::is_empty").replace("Vec<u16>", "L")} #[derive(Serialize, Default)] enum L { No, #[default] Info }`;
  expect(failure(() => fromNothing(own)).message).toContain("may hold for several values");
});

test.for([
  ['\n#[serde(tag = "t")] enum T { A }', "lib.rs:2: postcard cannot read back"],
  ['struct T {\n\n #[serde(skip_serializing_if = "Option::is_none")] a: Option<u8> }', "lib.rs:3: skip_serializing_if"],
  ["struct T {\n a: serde_json::Value }", "lib.rs:2: postcard's bytes do not say their type"],
])("postcard refuses %j with its place, and MessagePack takes it", ([source, words]) => {
  expect(failure(() => p.codec(read(source))).message).toContain(`BadSchema: ${words}`);
  expect(msgpack.codec(read(source)).decode).toBeTypeOf("function");
});

test("MessagePack refuses a tag beside a number, with its place", () => {
  expect(failure(() => msgpack.codec(read('\n#[serde(tag = "t")] enum T { A(u8) }'))).message).toContain(
    "lib.rs:2: the variant",
  );
});

test.for(["#[serde(untagged)] enum U { A(u8), B(String) }", "struct U { #[serde(flatten)] a: V } struct V { b: u8 }"])(
  "%s is refused, and p.any reads it",
  (definition) => {
    const source = `struct T { u: U }\n${definition}`;
    expect(failure(() => read(source)).message).toMatch(/lib.rs:2: .*--assume U=p.any/);
    for (const U of ["p.any", p.any])
      expect(msgpack.codec(read(source, { U })).decode(bytes("91 a1 61"))).toEqual({ u: "a" });
  },
);

test("what is written is a form that Rust reads", () => {
  const write = (source, value) => msgpack.codec(read(source)).encode(value);
  const held = write('#[serde(tag = "t")] enum T { A { x: Vec<u8> } }', { tag: "A", value: { x: bytes("07") } });
  expect(held).toEqual(bytes("92 a1 41 91 07"));
  const noDefault = 'struct T { id: u8, #[serde(skip_serializing_if = "Option::is_none")] o: Option<u8> }';
  expect(write(noDefault, { id: 1, o: null })).toEqual(bytes("92 01 c0"));
  const clash = 'struct T { #[serde(rename(deserialize = "b"))] a: u8, #[serde(rename(serialize = "c"))] b: u8 }';
  expect(write(clash, { a: 1, c: 2 })).toEqual(bytes("92 01 02"));
});

test("a default of Some(None), which MessagePack cannot hold, is not read as None", () => {
  expect(failure(() => fromNothing(withFunction("Option<Option<u8>>", "Some(None)"))).path).toEqual(["a"]);
});

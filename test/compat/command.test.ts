import { expect, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";

const compat = (older, newer, flags = "") =>
  postcard(`compat --old old.rs --new new.rs ${flags}`, "", folderWith({ "old.rs": older, "new.rs": newer }));
const verdictsIn = (out) =>
  ["new reads old", "old reads new"].map((way) => new RegExp(`^T: ${way}: (\\w+)$`, "m").exec(out)?.[1]);

const APP = "struct App { id: u8, name: String }";
const GROWN = "struct App { id: u8, name: String, gain: Option<u16> }";
const SNAKE = '#[serde(rename_all = "snake_case")]';
const UNITS = "struct Volts(u16); struct Amps(u16);";
const repr = (variants) => `#[derive(Serialize_repr, Deserialize_repr)] #[repr(u8)] enum T { ${variants} }`;

test.for([
  ["struct T { a: u8 }", "struct T { a: W } struct W(u8);", "", "same", "same", "T:"],
  ["enum T { A, B(u8) }", "enum T { A, B(u8), C }", "", "compatible", "fails", "C:"],
  ["struct T { a: u8, b: u8 }", "struct T { c: u8, b: u8 }", "", "compatible", "compatible", "a: is read as c"],
  ["struct T { a: u16 }", "struct T { a: u32 }", "", "compatible", "fails", "a: u16 is read as u32"],
  ["struct T(heapless::Vec<u16, 4>);", "struct T(heapless::Vec<u16, 8>);", "", "compatible", "fails", "TooLong"],
  ["struct T { x: u8, y: u8 }", "struct T { at: P } struct P { x: u8, y: u8 }", "", "compatible", "compatible", "T:"],
  [`${APP} struct T(App);`, `${GROWN} struct T(App);`, "", "fails", "compatible", "--fill-defaults"],
  [`${APP} struct T(App);`, `${GROWN} struct T(App);`, "--fill-defaults", "compatible", "compatible", "gain:"],
  [
    `${APP} struct T(App, u16, String);`,
    `${GROWN} struct T(App, u16, String);`,
    "--fill-defaults",
    "misreads",
    "misreads",
    "gain",
  ],
  [
    `${APP} struct T(Vec<App>);`,
    `${GROWN} struct T(Vec<App>);`,
    "--fill-defaults",
    "misreads",
    "misreads",
    "more data follows",
  ],
  ["struct T { a: u8 }", "struct T { a: u8, b: u8 }", "--fill-defaults", "fails", "compatible", "has no default"],
  [
    "struct T { a: u8 }",
    "struct T { a: u8, #[serde(default)] b: u8 }",
    "--fill-defaults",
    "compatible",
    "compatible",
    "b:",
  ],
  ["enum T { A, B }", "enum T { A, X, B }", "", "misreads", "misreads", "B: its index, 1, is that of X"],
  ["enum T { A, #[serde(other)] U }", "enum T { A, B, #[serde(other)] U }", "", "misreads", "misreads", "U:"],
  ["struct T { a: u16, b: u16 }", "struct T { b: u16, a: u16 }", "", "misreads", "misreads", "a: is read as b"],
  ["struct T { a: u8, b: u8 }", 'struct T { #[serde(alias = "b")] c: u8, d: u8 }', "", "misreads", "misreads", "`b`"],
  [repr("Idle, Run"), repr("Idle, Sleep, Run"), "", "misreads", "misreads", "Run: its number, 1, is that of Sleep"],
  [repr("Idle, Run"), repr("Idle, Sleep = 9, Go = 1"), "", "compatible", "fails", "Run: is read as Go"],
  ["enum T { Idle, Run }", `${SNAKE} enum T { Idle, Sleep, Run }`, "", "misreads", "misreads", 'new reads  "sleep"'],
  ["enum T { Idle, Run }", `${SNAKE} enum T { Idle, Run }`, "", "compatible", "compatible", "is read as run"],
  [
    "struct T { aB: u8, aC: u8 }",
    '#[serde(rename_all = "UPPERCASE")] struct T { aC: u8, aB: u8 }',
    "",
    "misreads",
    "misreads",
    "bytes",
  ],
  [
    `${UNITS} struct T(Volts, Amps);`,
    `${UNITS} struct T(Amps, Volts);`,
    "",
    "misreads",
    "misreads",
    "`Volts` has another place",
  ],
  ["enum T { A, B(u8) }", "enum T { A, #[serde(other)] U }", "", "misreads", "fails", "stands for any variant"],
  ["struct T { a: u8 }", "struct T { a: u16 }", "", "misreads", "misreads", "u8 is read as u16"],
  ["struct T { a: i16 }", "struct T { a: u16 }", "", "misreads", "misreads", 'new reads  {"a":2}'],
  ["struct T([u8; 4], u8);", "struct T([u8; 3], u8);", "", "misreads", "fails", "a member has another place"],
  ["struct T((u8,), u8);", "struct T((u8, u8), u8);", "", "fails", "misreads", "a member has another place"],
])("%s to %s %s", ([older, newer, flags, forward, backward, words]) => {
  const { out, status, errors } = compat(older, newer, `${flags} -t T`);
  const isSafe = (verdict) => verdict === "same" || verdict === "compatible";
  expect([verdictsIn(out), status, errors]).toEqual([[forward, backward], isSafe(forward) ? 0 : 1, ""]);
  expect(out).toContain(words);
  if (isSafe(forward)) expect(compat(older, newer, `${flags} -t T --both`).status).toBe(isSafe(backward) ? 0 : 1);
});

test("a key that changes is noted, for a type and for a row, and does not fail the check", () => {
  const source = (field, path) =>
    `struct T { ${field}: u8 } struct U(u8); topic!(Told, T, "t"); topic!(Moved, U, "${path}");`;
  const { out, status } = compat(source("a", "u"), source("b", "v"));
  expect([out.match(/^\w+(?=: its postcard-rpc key changes)/gm), status]).toEqual([["T", "Told", "Moved"], 0]);
});

test("a type that is gone fails the check, unless it was renamed or lay inside another", () => {
  expect(compat("struct T(u8); struct Gone(bool);", "struct T(u8);")).toMatchObject({
    status: 1,
    out: expect.stringContaining("--type Gone=NAME"),
  });
  expect(compat("struct Was { a: u16 }", "struct Is { a: u16 }")).toMatchObject({
    status: 0,
    out: expect.stringContaining("Was (now Is)"),
  });
  expect(compat("struct Was { a: u16 }", "struct Is { a: u32 }", "--type Was=Is").status).toBe(0);
  expect(compat("struct T(Id); struct Id(u8);", "struct T(u8); struct Added(bool);").status).toBe(0);
});

test("a type that cannot be read fails the check, and the others are still compared", () => {
  const source = '#[serde(tag = "t")] enum Tagged { A } struct Unknown(far::Away); struct T(u8);';
  const { out, errors, status } = compat(source, source);
  expect([verdictsIn(out), errors.match(/\w+(?= cannot be compared)/g), status]).toEqual([
    ["same", "same"],
    ["Tagged", "Unknown"],
    1,
  ]);
});

test("either side may be schema JSON", () => {
  const folder = folderWith({ "v1.rs": `${APP} struct Other(u8);`, "v2.rs": `${GROWN} struct Other(u8);` });
  for (const name of ["v1", "v2"]) postcard(`gen -s ${name}.rs -t App --target json -o ${name}.json`, "", folder);
  for (const sides of ["v1.json --new v2.json", "v1.json --new v2.rs -t App", "v1.rs --new v2.json -t App"]) {
    expect(["", "--fill-defaults"].map((flag) => postcard(`compat --old ${sides} ${flag}`, "", folder).status)).toEqual(
      [1, 0],
    );
  }
  expect(postcard("compat --old v1.json --new v2.rs", "", folder)).toMatchObject({
    status: 2,
    errors: expect.stringContaining("--type is needed"),
  });
});

test("the other commands take --fill-defaults", () => {
  const folder = folderWith({ "app.rs": GROWN });
  const run = (words, input) => postcard(`${words} -s app.rs --fill-defaults`, input, folder);
  const line = '{"id":1,"name":"a","gain":null}\n';
  expect(run("decode --hex", "01 01 61").out).toBe(line);
  expect(run("decode --lines", "01 01 61\n01 01 61 00\n").out).toBe(line + line);
  expect(run("decode --hex --cobs", "04 01 01 61 00 04 01 01 61 00").out).toBe(line + line);
  expect(run("decode --hex", "01 01 61 00 02 01 61")).toMatchObject({
    status: 1,
    errors: expect.stringContaining("the input is one message"),
  });
  expect(run("inspect --hex", "01 01 61")).toMatchObject({ status: 0, out: expect.stringMatching(/3 +gain +None/) });
  expect(run("convert --from postcard --to msgpack --hex", "01 01 61").out).toBe("93 01 a1 61 c0\n");
  expect(run("gen --target ts").out).toContain("p.codec(App, { fillDefaults: true })");
  expect(run("gen --target espruino").status).toBe(2);
});

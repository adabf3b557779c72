import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";
import { checkJson } from "../random/json.js";

const cwd = folderWith({ "none.rs": "" });
const flags = (type) => ["--schema", "none.rs", "--type", type, "--hex"];

test("the Rust crate's bytes survive the trip through JSON", () => {
  const lines = readFileSync("test/vectors/rust.jsonl", "utf8").trimEnd().split("\n");
  for (const line of lines) checkJson(JSON.parse(line));
});

test.for([
  ["[f32; 4]", "00 00 c0 7f 00 00 80 7f 00 00 80 ff ff ff ff ff", '["NaN","Infinity","-Infinity","NaN:0xffffffff"]'],
  ["f32", "fd 43 ae 15", "7.038531e-26"],
  ["[Option<Option<u8>>; 3]", "00 01 00 01 01 07", '[null,{"some":null},7]'],
  ["Option<Option<Option<()>>>", "01 01 00", '{"some":{"some":null}}'],
  ["HashMap<(u8, u8), bool>", "01 01 02 01", "[[[1,2],true]]"],
  ["HashMap<u8, u8>", "02 01 02 01 03", '{"1":2,"1":3}'],
  ["HashMap<f32, u8>", "02 00 00 c0 3f 01 00 00 c0 7f 02", '{"1.5":1,"NaN":2}'],
])("what serde_json cannot spell loses nothing: %s", ([type, hex, json]) => {
  expect(postcard(["decode", ...flags(type)], hex, cwd).out).toBe(`${json}\n`);
  expect(postcard(["encode", ...flags(type)], json, cwd).out).toBe(`${hex}\n`);
});

test.for([
  ["u8", ["256", "1.5", '"1"', "1e1", "null"]],
  ["u64", ["18446744073709551616", "-1"]],
  ["f32", ["1e39", '"1.5"', '"NaN:0x1"', '"nan"']],
  ["Vec<u8>", ["[256]", '"ab"', "[1.5]"]],
  ["String", ['"\\ud83d"', "1"]],
  ["Duration", ['{"secs":1}', '{"secs":1,"nanos":2,"nano":3}', '{"secs":1,"secs":1,"nanos":2}', "[[1,2]]"]],
  ["Result<u8, ()>", ['"Ok"', '{"ok":1}', '{"Ok":1,"Err":null}']],
  ["(Uuid, IpAddr)", ['["x","::1"]', '["00000000-0000-0000-0000-000000000001","1.2.3.256"]']],
])("JSON that does not fit %s is refused, and never rounded or guessed", ([type, values]) => {
  const { status, out, errors } = postcard(["encode", ...flags(type)], values.join("\n"), cwd);
  expect({ status, out }).toEqual({ status: 1, out: "" });
  expect(errors.match(/^postcard: line \d: BadValue/gm)).toEqual(
    values.map((_, index) => `postcard: line ${index + 1}: BadValue`),
  );
});

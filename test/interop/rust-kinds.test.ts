// Each kind of source in `sources/` and `old/`, compiled with the real crates and then read by the command.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as p from "postcard-wasm";
import * as rpc from "postcard-wasm/rpc";
import { describe, expect, test } from "vitest";
import { OTHER_CRATES } from "../../tooling/rust/other-crates.js";
import { folderWith, postcard, typeCheck } from "../cli/run.js";
import { rustProgram } from "./peer.js";

const CRATE = "test/interop/sources";
const rust = JSON.parse(execFileSync(rustProgram("report", "sources")));
const hexOf = (bytes) => Buffer.from(bytes).toString("hex");

function encoded(flags, json) {
  const { status, bytes, errors } = postcard(["encode", ...flags], json);
  expect(status, errors).toBe(0);
  return hexOf(bytes);
}

test.for(rust.samples)("$name has the bytes that Rust writes", ({ name, hex, json }) => {
  const flags = ["--schema", CRATE, "--type", name];
  expect(encoded(flags, json)).toBe(hex);
  expect(postcard(["decode", ...flags], Buffer.from(hex, "hex")).out).toBe(`${json}\n`);
});

const sampleOf = (wanted) => rust.samples.find(({ name }) => name === wanted);

test.for([
  ["a feature that serde needs brings those that it implies", "Note", [CRATE, "--no-default-features"]],
  ["a file is read as the part of its crate that it is", "Cycle", [`${CRATE}/src/names/wash.rs`]],
])("%s", ([, name, source]) => {
  const { json, hex } = sampleOf(name);
  expect(encoded(["--schema", ...source, "--type", name], json)).toBe(hex);
});

test("an enum that is sent as an integer takes the names of its variants too", () => {
  for (const [name, json] of [
    ["(Tone, Tone, Level)", '["Loud","Siren","Next"]'],
    ["(Order, Gear)", '[{"Fill":300},"High"]'],
  ]) {
    expect(encoded(["--schema", CRATE, "--type", name], json)).toBe(sampleOf(name).hex);
  }
});

test("the samples use every crate in the table", () => {
  const source = readFileSync(`${CRATE}/src/other_crates.rs`, "utf8").replaceAll("na::", "nalgebra::");
  // iroh only passes on the types of iroh-base.
  expect(Object.keys(OTHER_CRATES).filter((crate) => !source.includes(`${crate}::`))).toEqual(["iroh"]);
});

test("what is refused does not have the bytes that it seems to", () => {
  // An array has a length in front there, and Rust reads its own `Done` as another variant.
  expect(rust.refused).toEqual({ long: 34, short: 3, done: "Last" });
  for (const name of ["Long", "Short<2>", "Step"]) {
    const { status, errors } = postcard(["size", "--schema", CRATE, "--type", name]);
    expect([status, errors]).toEqual([1, expect.stringMatching(/by_hand\.rs:\d+: .*(hand-written|misread)/)]);
  }
});

describe.for([
  ["as it is", []],
  [
    "with stand-ins",
    ["--assume", "Slot=u16", "--assume", "Ticket<T>=T", "--assume", "Heat=u8", "--assume", "I16F16=u8"],
  ],
])("TypeScript generated from the crate %s", ([, flags]) => {
  test("has the keys and the constants that Rust has", async () => {
    const out = `${folderWith({})}/types.ts`;
    const args = ["gen", "--schema", CRATE, "--target", "ts", "--skip", "Long", "--skip", "Step", "--out", out];
    const { status, errors } = postcard([...args, ...flags]);
    expect(status, errors).toBe(0);
    expect(errors).toMatch(/^(.*the feature `units\/imperial` is off.*\n)?.*the capacity `ROOM` .*\n$/);
    expect(typeCheck(out)).toEqual({ stdout: "", status: 0 });
    const generated = await import(resolve(out));
    expect(Object.keys(rust.keys).length).toBe(5);
    for (const [name, key] of Object.entries(rust.keys)) expect(hexOf(generated[name].key), name).toBe(key);
    for (const [name, value] of Object.entries(rust.constants)) expect(String(generated[name]), name).toBe(value);
  });
});

test("postcard 0.7 and postcard-rpc 0.7 are the last with other bytes and keys, and such a crate is refused", () => {
  const [bytes, [key7, key8]] = JSON.parse(execFileSync(rustProgram("old", "old")));
  const ours = hexOf(rpc.key("fan", p.option(p.u16)));
  expect([hexOf(bytes), hexOf(key7) === ours, hexOf(key8) === ours]).toEqual(["2c01", false, true]);
  expect(postcard("encode --schema test/interop/old", '{"rpm":300}')).toMatchObject({
    status: 1,
    out: "",
    errors: expect.stringContaining("postcard 0.7.3 has another wire format"),
  });
});

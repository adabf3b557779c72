import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as p from "postcard-wasm";
import { schemasFromRust } from "postcard-wasm/rust";
import { describe, expect, test } from "vitest";
import { crcCatalogue } from "../../tooling/crc-names.js";
import { folderWith, postcard, typeCheck } from "../cli/run.js";
import { crateFolder, rustProgram } from "./peer.js";

const PEER = ["--schema", "test/interop/peer"];
const NO_LIDAR = expect.stringMatching(/^postcard: warning: .*--features lidar\n$/);
const rust = JSON.parse(execFileSync(rustProgram("types"), { maxBuffer: 2 ** 26 }));

describe.for([
  ["the peer's types", rust.ours, PEER],
  ["postcard-rpc's types", rust.theirs, ["--schema", crateFolder("postcard-rpc"), "--features", "use-std"]],
])("%s, read from their source", ([, types, flags]) => {
  test.for(types)("$name has serde's bytes, JSON and maximum size", ({ name, hex, json, max }) => {
    const args = [...flags, "--type", name];
    const decoded = postcard(["decode", ...args], Buffer.from(hex.join(""), "hex"));
    const warnings = name === "Configured" ? NO_LIDAR : "";
    expect(decoded.errors).toEqual(warnings);
    expect(decoded.out.trimEnd().split("\n")).toEqual(json);
    const encoded = postcard(["encode", ...args, "--hex"], json.join("\n"));
    expect(encoded.errors).toEqual(warnings);
    expect(encoded.out.replaceAll(" ", "").trimEnd().split("\n")).toEqual(hex);
    if (max !== undefined) expect(postcard(["size", ...args]).out).toBe(`${max}\n`);
  });
});

test("a fixint has the crate's bytes, and is a number in JSON", () => {
  expect(postcard(["decode", ...PEER, "--type", "Fixed", "--hex", rust.fixed]).out).toBe(
    `{"little":-2,"big":${1n << 100n}}\n`,
  );
});

test.for(rust.renamed)("names in style %s are serde's", ([style, json]) => {
  const source = `#[serde(rename_all = "${style}", rename_all_fields = "${style}")] enum Sample { HTTPError2Go { _max_len_2x: u8 } }`;
  const { tag, value } = p.codec(schemasFromRust(source).get("Sample")).decode(Uint8Array.of(0, 0));
  expect(JSON.stringify({ [tag]: value })).toBe(json);
});

test("generated TypeScript passes strict checking, and has the same bytes and types", async () => {
  const types = rust.ours.filter(({ name }) => /^\w+$/.test(name));
  const folder = folderWith({
    "check.ts": `import type * as p from "postcard-wasm"; import * as all from "./types.js";
      ${types.map(({ name }) => `export const ${name}: [all.${name}, p.Infer<typeof all.${name}>] = null as unknown as [p.Infer<typeof all.${name}>, all.${name}];`).join("\n")}`,
  });
  expect(
    postcard([
      "gen",
      ...PEER,
      ...types.flatMap(({ name }) => ["--type", name]),
      "--target",
      "ts",
      "--out",
      `${folder}/types.ts`,
    ]),
  ).toMatchObject({
    status: 0,
    errors: NO_LIDAR,
  });
  expect(typeCheck(`${folder}/check.ts`)).toEqual({ stdout: "", status: 0 });
  const generated = await import(resolve(folder, "types.ts"));
  for (const { name, hex } of types) {
    const codec = p.codec(generated[name], { exact: true });
    expect(
      hex.map((bytes) => Buffer.from(codec.encode(codec.decode(Buffer.from(bytes, "hex")))).toString("hex")),
    ).toEqual(hex);
  }
});

test("--crc knows each algorithm of the crc crate's catalogue, and gives its check value", () => {
  const source = readFileSync(`${crateFolder("crc-catalog")}/src/algorithm.rs`, "utf8");
  const algorithms = [...source.matchAll(/pub const (CRC_(?:8|16|32|64)_\w+):.*?check: (0x\w+)/gs)];
  expect(algorithms.length).toBeGreaterThan(60);
  for (const [, name, check] of algorithms) {
    const message = p.codec(p.array(p.u8, 9), { crc: crcCatalogue().get(name) }).encode([...Buffer.from("123456789")]);
    expect(BigInt(`0x0${Buffer.from(message.subarray(9)).reverse().toString("hex")}`), name).toBe(BigInt(check));
  }
});

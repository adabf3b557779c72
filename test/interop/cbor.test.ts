import { readdirSync, readFileSync } from "node:fs";
import * as p from "postcard-wasm";
import * as cbor from "postcard-wasm/cbor";
import * as msgpack from "postcard-wasm/msgpack";
import { schemasFromRust } from "postcard-wasm/rust";
import { expect, test } from "vitest";
import { postcard } from "../cli/run.js";
import { bytes, failure, hex } from "../hex.js";
import { parse, valueIn } from "../random/cbor.js";
import { compareWithCbor2, compareWithCborCrate } from "../random/formats.js";
import { cbor2Examples, cborCrateExamples } from "./format-examples.js";
import { ask, rustProgram } from "./peer.js";

test.each([true, false])(
  "random schemas, values and forms agree with ciborium and minicbor-serde (eval: %s)",
  (compiled) => {
    cbor.init({ eval: compiled });
    cborCrateExamples(compiled ? 1000 : 5000, 600).forEach(compareWithCborCrate);
  },
);

test("random values agree with Python's cbor2, and damaged ones with the RFC's rules", () => {
  cbor2Examples(0, 1500).forEach(compareWithCbor2);
});

test("cbor2's bytes become JSON and then the same bytes again", () => {
  const lines = cbor2Examples(0, 400).map(({ ours }) => `${hex(bytes(ours))}\n`);
  const json = postcard("convert --from cbor --to json --hex", lines.join(""));
  expect(json.out.split("\n", 400).map((line) => JSON.parse(line))).toHaveLength(400);
  expect(postcard("convert --from json --to cbor --hex", json.out)).toMatchObject({ status: 0, out: lines.join("") });
});

test.for(["ciborium", "minicbor"])("%s reads each way to hold bytes in Rust source, and writes the same", (dialect) => {
  const Blobs = schemasFromRust(readFileSync("test/interop/peer/src/bin/cbor/types.rs", "utf8")).get("Blobs");
  const names = ["plain", "boxed", "bounded", "maybe", "marked", "maybe_marked", "buffer", "text", "by_hand"];
  const value = Object.fromEntries(names.map((name) => [name, bytes("01 c8")]));
  const codec = cbor.codec(Blobs, { dialect });
  const ours = Buffer.from(codec.encode(value)).toString("hex");
  expect(ask(rustProgram("cbor"), [{ blobs: ours, options: { dialect } }])).toEqual([ours]);
  expect(codec.decode(bytes(ours))).toEqual(value);
  expect(hex(msgpack.codec(Blobs).encode(value))).toBe(`99${" c4 02 01 c8".repeat(9)}`);
  expect(JSON.stringify(p.schemaToJson(Blobs))).not.toMatch(/seq/i);
});

function vectorsIn(folder) {
  const root = process.env.CBOR_TEST_VECTORS;
  expect(root, "CBOR_TEST_VECTORS must name the folder of cbor-wg's test vectors").toBeTruthy();
  return readdirSync(`${root}/${folder}`)
    .filter((name) => name.endsWith(".cbor"))
    .flatMap((name) => {
      const { tests, encodeOptions } = valueIn(parse(readFileSync(`${root}/${folder}/${name}`)));
      return tests.map((each) => ({ isBad: name === "bad.cbor", encodeOptions, ...each }));
    });
}

test("every good vector gives its value, and that gives the vector again", () => {
  const vectors = ["rfc8949-appendixA", "rfc8949"].flatMap(vectorsIn).filter(({ isBad }) => !isBad);
  const limits = { maxDepth: 1000 };
  expect(vectors).toHaveLength(81 + 88);
  for (const { encoded, decoded, roundtrip = true, encodeOptions = {} } of vectors) {
    expect(cbor.decode(encoded, { exact: true, limits }), hex(encoded)).toEqual(decoded);
    if (!roundtrip) continue;
    const value = encodeOptions.dateTag === 0 ? new cbor.Tag(0, decoded.toISOString().replace(".000", "")) : decoded;
    expect(hex(cbor.encode(value, { limits, floats: encodeOptions.avoidInts ? "always" : undefined }))).toBe(
      hex(encoded),
    );
  }
});

test("every bad vector is refused", () => {
  const vectors = vectorsIn("rfc8949").filter(({ isBad }) => isBad);
  expect(vectors).toHaveLength(47);
  const codes = vectors.map(
    ({ encoded }) => failure(() => cbor.decode(encoded, { exact: true, limits: { maxDepth: 1000 } })).code,
  );
  expect(new Set(codes)).toEqual(new Set(["UnexpectedEnd", "BadEncoding", "BadUtf8", "BadValue"]));
});

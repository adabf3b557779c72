import { readFileSync } from "node:fs";
import * as msgpack from "postcard-wasm/msgpack";
import { expect, test } from "vitest";
import { postcard } from "../cli/run.js";
import { bytes, hex } from "../hex.js";
import { compareAny } from "../random/any.js";
import { checkProtocols } from "../random/protocols.js";
import { compareWithRmp } from "../random/rmp.js";
import { pythonExamples, rmpExamples } from "./msgpack-examples.js";

test.each([true, false])("random schemas, values, forms and damage agree with rmp-serde (eval: %s)", (compiled) => {
  msgpack.init({ eval: compiled });
  const examples = rmpExamples(compiled ? 1000 : 5000, 1000);
  examples.forEach(compareWithRmp);
  const outcomes = examples.flatMap(({ decoded }) => decoded.map(({ error }) => error ?? "read"));
  for (const outcome of ["read", "missing field", "duplicate field", "no such variant"])
    expect(outcomes).toContain(outcome);
});

test.each([true, false])("random values and damage agree with Python's msgpack (eval: %s)", (compiled) => {
  msgpack.init({ eval: compiled });
  pythonExamples(compiled ? 1000 : 5000, 1500).forEach(compareAny);
});

test("Python's bytes become JSON and then the same bytes again", () => {
  const lines = pythonExamples(0, 500, 0).map(({ encoded }) => `${hex(bytes(encoded))}\n`);
  const json = postcard("convert --from msgpack --to json --hex", lines.join(""));
  expect(json.out.split("\n", 500).map((line) => JSON.parse(line))).toHaveLength(500);
  expect(postcard("convert --from json --to msgpack --hex", json.out)).toMatchObject({
    status: 0,
    out: lines.join(""),
  });
});

test("every encoding in msgpack-test-suite is read, and each value is written in one of the shortest", () => {
  const folder = process.env.MSGPACK_TEST_SUITE;
  expect(folder, "MSGPACK_TEST_SUITE must name the folder of the suite's cases.json").toBeTruthy();
  const cases = Object.values(JSON.parse(readFileSync(`${folder}/cases.json`, "utf8"))).flat();
  const unhex = (text) => bytes(text.replaceAll("-", ""));
  const valueOfCase = ({ binary, bignum, timestamp, ext, ...plain }) => {
    if (binary !== undefined) return unhex(binary);
    if (timestamp) return new msgpack.Timestamp(BigInt(timestamp[0]), timestamp[1]);
    if (ext) return new msgpack.Ext(ext[0], unhex(ext[1]));
    return bignum && !Number.isSafeInteger(Number(bignum)) ? BigInt(bignum) : Object.values(plain)[0];
  };
  expect(cases).toHaveLength(85);
  for (const { msgpack: encodings, ...described } of cases) {
    const value = valueOfCase(described);
    for (const text of encodings)
      expect(msgpack.decode(unhex(text), { timestamps: "exact", exact: true }), text).toEqual(value);
    const written = hex(msgpack.encode(value, { floats: "smallest" })).replaceAll(" ", "-");
    const rivals = encodings.filter((text) => /^c[ab]/.test(text) === /^c[ab]/.test(written));
    expect(encodings).toContain(written);
    expect(written.length).toBe(Math.min(...rivals.map(({ length }) => length)));
  }
});

test("damaged values end a call or a request with an error of its own", async () => {
  for (const example of pythonExamples(0, 300)) await checkProtocols(example);
});

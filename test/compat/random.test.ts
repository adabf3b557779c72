// Random schemas, each with one random edit. The meaning of a value is tracked through the edit by the test itself.

import * as p from "postcard-wasm";
import * as json from "postcard-wasm/json";
import { expect, test } from "vitest";
import { compare } from "../../tooling/compat/index.js";
import { edited, meaningOf, storable } from "../random/edits.js";
import { randomSchema, randomValue, seeded } from "../random/generate.js";
import { toJs } from "../random/model.js";

/** Returns the verdict, once it has been checked. */
function check(random, models, fillsDefaults) {
  const [writer, reader] = models.map((model) => p.schemaFromJson(storable(model)));
  const [writing, reading] = [p.codec(writer), p.codec(reader, { fillDefaults: fillsDefaults })];
  const { verdict, findings } = compare(writer, reader, { writer: "old", reader: "new", fillsDefaults });

  if (verdict === "same" || verdict === "compatible") {
    for (let turn = 0; turn < 12; turn++) {
      const value = toJs(storable(models[0]), randomValue(random, storable(models[0])));
      if (!fits(writing, value)) continue;
      const read = meaningOf(models[1], reading.decode(writing.encode(value)));
      const written = meaningOf(models[0], writing.decode(writing.encode(value)));
      // A field at the end may be left unread or filled in. All the others are there, and the same.
      const [shorter, longer] = [[...written], [...read]].sort((one, other) => one.length - other.length);
      expect(longer.slice(0, shorter.length)).toEqual(shorter);
      if (!findings.some(({ reason }) => reason.includes("left unread")))
        expect(read.size).toBeGreaterThanOrEqual(written.size);
    }
    return verdict;
  }

  for (const { example } of findings.filter((finding) => finding.example)) {
    const values = example.written.map((text) => json.parse(writer, text));
    expect(Buffer.concat(values.map(writing.encode))).toEqual(Buffer.from(example.bytes));
    const result = reading.safeDecode(example.bytes);
    expect(result.ok).toBe(example.isMisread);
    if (!result.ok) expect(result.error.message).toBe(example.read);
    else expect(json.parse(reader, example.read)).toEqual(result.value);
    if (result.ok) expect([...meaningOf(models[1], result.value)]).not.toEqual([...meaningOf(models[0], values[0])]);
  }
  return findings.every(({ example }) => example) ? verdict : "no example";
}

/** A random value may be past a bound. */
function fits(codec, value) {
  try {
    return codec.size(value) >= 0;
  } catch (error) {
    if (error.code === "TooLong") return false;
    throw error;
  }
}

test("what is called compatible keeps its meaning, and every example is real", () => {
  const counts = { same: 0, compatible: 0, fails: 0, misreads: 0, "no example": 0 };
  for (let seed = 0; seed < 500; seed++) {
    const random = seeded(seed);
    const before = randomSchema(random);
    const after = edited(random, before, seed);
    const fillsDefaults = random.oneIn(2);
    for (const models of [
      [before, after],
      [after, before],
    ]) {
      try {
        counts[check(random, models, fillsDefaults)]++;
      } catch (error) {
        throw new Error(`seed ${seed}: ${JSON.stringify(models)}`, { cause: error });
      }
    }
  }
  for (const verdict of ["same", "compatible", "fails", "misreads"])
    expect(counts[verdict], verdict).toBeGreaterThan(20);
  expect(counts["no example"]).toBeLessThan(counts.misreads / 10);
});

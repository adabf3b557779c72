import { fileURLToPath } from "node:url";
import { randomAny } from "../random/any.js";
import { damage, randomSchema, randomValue, seeded } from "../random/generate.js";
import { rephrase } from "../random/rmp.js";
import { ask, rustProgram } from "./peer.js";

const FORMATS = [{}, { structs: "map" }, { structs: "map" }, { structs: "map", omitNone: true }];

export const spoilt = (random, hex) => Buffer.from(damage(random, Buffer.from(hex, "hex"))).toString("hex");

/** Asks for each draft's bytes, and then for what the peer makes of the inputs that `inputsFor` derives from those. */
export function twice(peer, first, count, draftFor, inputsFor) {
  const drafts = Array.from({ length: count }, (_, index) => ({
    seed: first + index,
    ...draftFor(seeded(first + index)),
  }));
  const asked = peer(drafts).map(({ encoded }, index) => ({
    ...drafts[index],
    inputs: inputsFor(seeded(~(first + index)), encoded),
  }));
  return peer(asked).map((answer, index) => ({ ...asked[index], ...answer }));
}

/** The inputs are rmp-serde's own bytes, then those in other forms, and then damaged ones. */
export function rmpExamples(first, count, damaged = 9) {
  const draftFor = (random) => {
    const schema = randomSchema(random);
    return { schema, options: random.pick(FORMATS), values: random.list(3, () => randomValue(random, schema)) };
  };
  const inputsFor = (random, encoded) => {
    const good = [...encoded, ...encoded.map((hex) => rephrase(random, hex))];
    return [...good, ...random.list(damaged, () => spoilt(random, random.pick(good)))];
  };
  return twice((requests) => ask(rustProgram("msgpack"), requests), first, count, draftFor, inputsFor);
}

/** It needs a Python that has `msgpack`: the one in `PYTHON`, or else `python3`. */
export function pythonExamples(first, count, damaged = 8) {
  const script = fileURLToPath(new URL("python-peer.py", import.meta.url));
  return twice(
    (requests) => ask(process.env.PYTHON ?? "python3", requests, [script]),
    first,
    count,
    (random) => ({ value: randomAny(random) }),
    (random, encoded) => random.list(damaged, () => spoilt(random, encoded)),
  );
}

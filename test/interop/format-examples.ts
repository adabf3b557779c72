// Random values, and what the peers of CBOR, binc and simple make of them.

import { fileURLToPath } from "node:url";
import { anyToJs, randomAny } from "../random/any.js";
import { rephrase } from "../random/cbor.js";
import { FORMATS } from "../random/formats.js";
import { randomSchema, randomValue, seeded } from "../random/generate.js";
import { spoilt, twice } from "./msgpack-examples.js";
import { ask, goProgram, rustProgram } from "./peer.js";

const toHex = (all) => Buffer.from(all).toString("hex");
const seeds = (first, count) => Array.from({ length: count }, (_, index) => first + index);
const OPTIONS = [{}, { omitNone: true }, { dialect: "minicbor" }];

export function cborCrateExamples(first, count) {
  const draftFor = (random) => {
    const schema = randomSchema(random);
    return { schema, options: random.pick(OPTIONS), values: random.list(3, () => randomValue(random, schema)) };
  };
  const inputsFor = (random, encoded) => {
    const good = [...encoded, ...encoded.map((hex) => rephrase(random, hex, true))];
    return [...good, ...random.list(9, () => spoilt(random, random.pick(good)))];
  };
  return twice((requests) => ask(rustProgram("cbor"), requests), first, count, draftFor, inputsFor);
}

/** Rewrites each part of a value that `change` has something for. */
function mapped(value, change) {
  if (Array.isArray(value)) return value.map((item) => mapped(item, change));
  if (typeof value !== "object" || !value) return value;
  if (!value.map) return change(value) ?? value;
  // The peers' maps take no list as a key.
  return { map: value.map.filter(([key]) => !Array.isArray(key)).map((pair) => mapped(pair, change)) };
}

/** Times that Python and Go both hold, and that a float does. */
const recent = ({ time }) => time && { time: [`${BigInt(time[0]) % 4_000_000_000n}`, time[1] - (time[1] % 1000)] };
const isNotANumber = ({ float }) => float && Number.isNaN(Buffer.from(float, "hex").readDoubleBE());

/** It needs a Python that has `cbor2`: the one in `PYTHON`, or else `python3`. */
export function cbor2Examples(first, count) {
  const drafts = seeds(first, count).map((seed) => {
    const random = seeded(seed);
    const own = () =>
      random.pick([
        { simple: random.pick([0, 19, 23, 32, 255]) },
        {
          int: `${random.pick([1n, -1n]) * (2n ** BigInt(random.pick([63, 64, 65, 128, 200])) + BigInt(random.between(-2, 2)))}`,
        },
        { tag: [random.pick(["6", "1000", "18446744073709551615"]), mapped(randomAny(random, 1), change)] },
      ]);
    const change = (leaf) => (leaf.ext ? own() : recent(leaf));
    const value = mapped(randomAny(random), change);
    return { seed, value, ours: toHex(FORMATS.cbor.encode(anyToJs(value))) };
  });
  const script = fileURLToPath(new URL("cbor2-peer.py", import.meta.url));
  return ask(process.env.PYTHON ?? "python3", drafts, [script]).map((answer, index) => {
    const random = seeded(~(first + index));
    const forms = [answer.encoded, answer.withText].map((hex) => rephrase(random, hex));
    return { ...drafts[index], ...answer, forms, inputs: random.list(8, () => spoilt(random, random.pick(forms))) };
  });
}

export function ugorjiExamples(first, count) {
  const drafts = seeds(first, count).map((seed) => {
    const random = seeded(seed);
    const [format, symbols] = random.pick([
      ["binc", false],
      ["binc", true],
      ["simple", false],
      ["cbor", false],
    ]);
    function change(leaf) {
      if (format === "cbor") return leaf.ext ? { bin: leaf.ext[1] } : recent(leaf);
      if (leaf.ext) return { ext: [2 * leaf.ext[0] + 1, leaf.ext[1]] };
      // Go's `Time` overflows near the ends of i64.
      if (leaf.time) return { time: [`${BigInt(leaf.time[0]) / 2n}`, leaf.time[1]] };
      return isNotANumber(leaf) ? { float: "7ff8000000000000" } : undefined;
    }
    const values = random.list(4, () => mapped(randomAny(random), change));
    const ours = values.map((value) => toHex(FORMATS[format].encode(anyToJs(value)))).join("");
    return { seed, format, symbols, values, ours };
  });
  return ask(goProgram(), drafts, ["ugorji"]).map((answer, index) => {
    const random = seeded(~(first + index));
    return { ...drafts[index], ...answer, inputs: random.list(8, () => spoilt(random, random.pick(answer.encoded))) };
  });
}

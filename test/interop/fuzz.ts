// npm run fuzz -- [SECONDS] [FIRST_SEED]: compares the codec with the Rust crate, and tries the
// readers of text, until the time is up.

import * as p from "postcard-wasm";
import { checkChunking } from "../random/chunks.js";
import { compare } from "../random/compare.js";
import { checkJson } from "../random/json.js";
import { checkHexText, checkJsonText } from "../random/text.js";
import { examplesFor } from "./examples.js";

const BATCH = 400;
const [seconds = 60, first = Date.now() % 1e9] = process.argv.slice(2).map(Number);
if (!(seconds > 0 && first >= 0)) {
  console.error("usage: npm run fuzz -- [SECONDS] [FIRST_SEED]");
  process.exit(2);
}

const end = Date.now() + 1000 * seconds;
let schemas = 0;
let inputs = 0;
for (; Date.now() < end; schemas += BATCH) {
  for (const example of examplesFor(first + schemas, BATCH)) {
    try {
      for (const compiled of [true, false]) {
        p.init({ eval: compiled });
        compare(example);
      }
      checkChunking(example);
      checkJson(example);
      checkHexText(example.seed);
      checkJsonText(example.seed);
    } catch (error) {
      console.error(`Seed ${example.seed} fails. To see it again: npm run fuzz -- 1 ${example.seed}`);
      console.error(JSON.stringify({ schema: example.schema, options: example.options }));
      throw error;
    }
    inputs += example.inputs.length;
  }
}
console.log(`No difference in ${schemas} schemas and ${inputs} damaged inputs, from seed ${first}.`);

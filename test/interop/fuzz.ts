// npm run fuzz -- [SECONDS] [FIRST_SEED]: compares the codecs with their peers in Rust, Python and Go,
// and tries the readers of text, msgpack-rpc and HTTP, until the time is up.

import { PATHS, takePath } from "../paths.js";
import { compareAny } from "../random/any.js";
import { checkChunking } from "../random/chunks.js";
import { compare } from "../random/compare.js";
import { checkWithSchema, compareWithCbor2, compareWithCborCrate, compareWithUgorji } from "../random/formats.js";
import { seeded } from "../random/generate.js";
import { checkJson } from "../random/json.js";
import { checkProtocols } from "../random/protocols.js";
import { compareWithRmp } from "../random/rmp.js";
import { checkHexText, checkJsonText } from "../random/text.js";
import { checkPathsAgree } from "../random/views.js";
import { examplesFor } from "./examples.js";
import { cbor2Examples, cborCrateExamples, ugorjiExamples } from "./format-examples.js";
import { pythonExamples, rmpExamples, spoilt } from "./msgpack-examples.js";

const BATCH = 400;
const [seconds = 60, first = Date.now() % 1e9] = process.argv.slice(2).map(Number);
if (!(seconds > 0 && first >= 0)) {
  console.error("usage: npm run fuzz -- [SECONDS] [FIRST_SEED]");
  process.exit(2);
}

const end = Date.now() + 1000 * seconds;
let seeds = 0;
let inputs = 0;

function comparePostcard(example) {
  compare(example);
  checkChunking(example);
}

function checkPostcard(example) {
  checkPathsAgree(example);
  checkJson(example);
  checkHexText(example.seed);
  checkJsonText(example.seed);
}

/** The self-describing formats have no emitted functions. */
const INTERPRETED = PATHS.filter(({ emitted }) => !emitted);

const ROUNDS = [
  [examplesFor, comparePostcard, PATHS, checkPostcard],
  [
    rmpExamples,
    compareWithRmp,
    INTERPRETED,
    (example) => checkWithSchema(example, (hex) => spoilt(seeded(example.seed), hex)),
  ],
  [pythonExamples, compareAny, INTERPRETED, checkProtocols],
  [cborCrateExamples, compareWithCborCrate, INTERPRETED],
  [cbor2Examples, compareWithCbor2, INTERPRETED],
  [ugorjiExamples, compareWithUgorji, INTERPRETED],
];

for (; Date.now() < end; seeds += BATCH) {
  for (const [make, compareOne, paths, checkMore] of ROUNDS) {
    for (const example of make(first + seeds, BATCH)) {
      try {
        for (const path of paths) {
          takePath(path);
          compareOne(example);
        }
        await checkMore?.(example);
      } catch (error) {
        console.error(`Seed ${example.seed} fails. To see it again: npm run fuzz -- 1 ${example.seed}`);
        console.error(JSON.stringify({ schema: example.schema, options: example.options }));
        throw error;
      }
      inputs += example.inputs.length;
    }
  }
}
console.log(`No difference in ${seeds} seeds for each peer, with ${inputs} inputs in all, from seed ${first}.`);

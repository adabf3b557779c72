import { damage, randomOptions, randomSchema, randomValue, seeded } from "../random/generate.js";
import { ask, rustProgram } from "./peer.js";

/** For each seed: a schema, values, Rust's bytes for them, those bytes damaged, and what Rust makes of that. */
export function examplesFor(first, count, inputsEach = 12) {
  const drafts = Array.from({ length: count }, (_, index) => {
    const random = seeded(first + index);
    const schema = randomSchema(random);
    const values = random.list(3, () => randomValue(random, schema));
    return { seed: first + index, schema, options: randomOptions(random), values };
  });
  return withRust(drafts, inputsEach);
}

export function withRust(drafts, inputsEach) {
  const encoded = ask(rustProgram("codec"), drafts).map((answer) => answer.encoded);
  const damaged = drafts.map((draft, index) => {
    const random = seeded(~draft.seed);
    const spoil = () => Buffer.from(damage(random, Buffer.from(random.pick(encoded[index]), "hex"))).toString("hex");
    return { ...draft, inputs: random.list(inputsEach, spoil) };
  });
  return ask(rustProgram("codec"), damaged).map((answer, index) => ({ ...damaged[index], ...answer }));
}

// Rust's side knows no bounds, views or limits. So a schema is given those at random, and every path must then
// agree with the interpreter and its closures, to the last word of each error.

import { deepStrictEqual } from "node:assert";
import * as p from "postcard-wasm";
import { PATHS, takePath } from "../paths.js";
import { outcomeOf } from "./compare.js";
import { seeded } from "./generate.js";
import { optionsOf } from "./model.js";

const PARTS = ["root", "inner", "item", "key", "value", "type", "Self"];

function decorated(random, json) {
  return JSON.parse(JSON.stringify(json), function (key, part) {
    if (!PARTS.includes(key) && !Array.isArray(this)) return part;
    const type = typeof part === "string" ? { kind: part } : part;
    if (/^[ui](64|128|size)$/.test(type.kind) && this.view !== "typed" && random.oneIn(2)) {
      return { ...type, view: "number" };
    }
    if (!["string", "bytes", "seq", "map"].includes(type.kind)) return part;
    const isTable = type.kind === "seq" && type.item.fields?.length && !JSON.stringify(type).includes('"ref"');
    return {
      ...type,
      ...(isTable && { view: "columns" }),
      ...(random.oneIn(4) && { max: random.pick([3, 5, 16, 200]) }),
    };
  });
}

export function checkPathsAgree({ seed, schema, options, encoded, inputs }) {
  const random = seeded(seed);
  const json = decorated(random, schema);
  const limits = {
    maxEmptyItems: random.pick([3, 2000]),
    maxDepth: random.pick([1, 3, 1024]),
    maxBytes: random.pick([20, 1e6, 1e6, 1e6]),
  };
  const settings = { ...optionsOf(options), limits, exact: random.oneIn(3) };
  const outcome = (run) => {
    const { value, error } = outcomeOf(() => ({ value: run() }));
    return error?.message ?? { value };
  };

  const results = PATHS.map((path) => {
    takePath(path);
    const codec = p.codec(p.schemaFromJson(json), settings);
    return [...encoded, ...inputs].map((hex) => {
      const input = Buffer.from(hex, "hex");
      const again = () => codec.decode(codec.encode(codec.decode(input)));
      return [codec.decode, codec.decodeAll, again].map((read) => outcome(() => read(input)));
    });
  });
  for (const result of results) deepStrictEqual(result, results.at(-1), `seed ${seed}`);
  return JSON.stringify(json);
}

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as p from "postcard-wasm";
import { pool } from "postcard-wasm/worker";
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../cli/run.js";
import { takePath } from "../paths.js";
import { optionsOf, toJs } from "../random/model.js";

/** A pool whose worker notes each answer of an emitted function: a 1 for "done", and a 0 for "not sure". */
function watchedPool() {
  const folder = resolve(
    folderWith({
      answers: "",
      "watched.cjs": `const { appendFileSync } = require("node:fs");
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
        construct(Instance, [module, imports]) {
          const instance = new Instance(module, imports);
          if (!imports.engine) return instance;
          const decode = (...args) => {
            const answer = instance.exports.decode(...args);
            appendFileSync(__dirname + "/answers", answer ? "1" : "0");
            return answer;
          };
          return { exports: { ...instance.exports, decode } };
        },
      });
      ${readFileSync("dist/worker-script.js", "utf8")}`,
    }),
  );
  const workers = pool({ size: 1, url: `${folder}/watched.cjs` });
  onTestFinished(workers.close);
  return { workers, answers: () => readFileSync(`${folder}/answers`, "utf8") };
}

test("a worker uses the emitted function for a large input, and the interpreter decides a refusal", async () => {
  const { workers, answers } = watchedPool();
  const codec = p.codec(p.array(p.bool, 70_000));
  const input = new Uint8Array(70_000);
  expect(await workers.decode(codec, input)).toEqual(new Array(70_000).fill(false));
  await expect(workers.decode(codec, input.with(9, 2))).rejects.toMatchObject({ code: "BadBool", path: [9] });
  expect(answers()).toBe("10");
});

test("a worker's emitted functions read the Rust crate's bytes", async () => {
  takePath({ emitted: true, compiled: true });
  const { workers, answers } = watchedPool();
  let messages = 0;
  for (const line of readFileSync("test/vectors/rust.jsonl", "utf8").trimEnd().split("\n")) {
    const { schema, options, values, encoded } = JSON.parse(line);
    if (encoded.includes("")) continue;
    const codec = p.codec(p.schemaFromJson(schema), optionsOf(options));
    const decoded = await workers.decodeAll(codec, Buffer.from(encoded.join(""), "hex"));
    expect(decoded).toEqual(values.map((value) => toJs(schema, value)));
    messages += values.length;
  }
  expect(messages).toBeGreaterThan(200);
  expect(answers()).toBe("1".repeat(messages));
});

// Fuzzes the readers of hex and JSON text. Each check takes a seed.

import { deepStrictEqual, ok } from "node:assert";
import { HexReader } from "../../tooling/input/hex.js";
import { InputError } from "../../tooling/input/input-error.js";
import { JsonReader } from "../../tooling/input/json.js";
import { seeded } from "./generate.js";

/** What a reader yields, and then the message of any `InputError`. */
export function readInPieces(reader, pieces) {
  const results = [];
  try {
    for (const piece of [...pieces, undefined]) for (const result of reader.read(piece)) results.push(result);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    results.push(error.message);
  }
  return results;
}

function cut(random, text) {
  const pieces = [];
  for (let at = 0; at < text.length; at += pieces.at(-1).length) pieces.push(text.slice(at, at + random.between(0, 6)));
  return pieces;
}

function mutate(random, text, alphabet) {
  const at = random.between(0, text.length);
  return (
    text.slice(0, at) +
    random.list(random.between(0, 3), () => random.pick(alphabet)).join("") +
    text.slice(at + random.between(0, 3))
  );
}

export function checkHexText(seed) {
  const random = seeded(seed);
  const bytes = random.list(random.between(0, 12), () => random.between(0, 255));
  const pairs = bytes.map((byte) => byte.toString(16).padStart(2, "0"));
  const text = random.pick([
    pairs.join(random.pick(["", " ", ":", "\r\n"])).toUpperCase(),
    `[${pairs.map((pair) => `0x${pair}`).join(", ")}]`,
    pairs.map((pair) => `\\x${pair}`).join(""),
    `[${bytes.join(", ")}]`,
  ]);
  const read = (pieces) =>
    readInPieces(new HexReader(), pieces).flatMap((result) =>
      typeof result === "string" ? result : [...(result.bytes ?? [])],
    );
  deepStrictEqual(read(cut(random, text)), bytes);
  const damaged = mutate(random, text, "019afxX\\[]{},:- \nzé");
  deepStrictEqual(read(cut(random, damaged)), read([damaged]));
}

export function checkJsonText(seed) {
  const random = seeded(seed);
  const value = (depth) =>
    random.pick([
      () => random.pick([null, true, -1.5e-7, 300, "", '}"\\\n', "é["]),
      () => random.list(depth && random.between(0, 3), () => value(depth - 1)),
      () => Object.fromEntries(random.list(depth && random.between(0, 3), (index) => [`k${index}]`, value(depth - 1)])),
    ])();
  const values = random.list(random.between(0, 4), () => value(3));
  const text = values
    .map((each) => JSON.stringify(each, undefined, random.pick([0, 2, "\t"])))
    .join(random.pick(["\n", "\r\n", " "]));
  // Whatever is accepted must be JSON, so `JSON.parse` may not throw.
  const read = (pieces) =>
    readInPieces(new JsonReader(), pieces).map((result) =>
      result instanceof InputError ? [result.message] : JSON.parse(result.tree.source),
    );
  deepStrictEqual(read(cut(random, text)), values);
  const damaged = mutate(random, text, '{}[]",:\\\n 0-e.tn\0');
  deepStrictEqual(read(cut(random, damaged)), read([damaged]));
  ok(read([damaged]).length > 0 || !/[^\0- ]/.test(damaged));
}

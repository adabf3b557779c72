// Checks a MessagePack codec against what rmp-serde did with the same values and bytes.

import { deepStrictEqual, equal, match, ok } from "node:assert";
import * as p from "postcard-wasm";
import * as msgpack from "postcard-wasm/msgpack";
import { bytes } from "../hex.js";
import { checkCuts } from "./chunks.js";
import { outcomeOf } from "./compare.js";
import { toJs } from "./model.js";

/** The same message in other forms: wider heads, map entries in another order, and perhaps more of them. In hex. */
export function rephrase(random, message) {
  let at = 0;
  const take = (count) => {
    at += 2 * count;
    return message.slice(at - 2 * count, at);
  };
  const number = (count) => Number.parseInt(take(count), 16);
  const head = (marker, count, size = 4) => marker + count.toString(16).padStart(2 * size, "0");

  function value() {
    const own = take(1);
    const marker = Number.parseInt(own, 16);
    if (marker < 0x80) return random.pick([own, own, `cc${own}`, `d100${own}`, `ce000000${own}`]);
    if (marker < 0x90 || own === "de") {
      const entries = random.list(marker < 0x90 ? marker & 15 : number(2), () => value() + value());
      if (entries.length > 1 && random.oneIn(4)) entries.push("a13f9281c0a178c3");
      if (random.oneIn(2)) entries.push(...entries.splice(random.between(0, entries.length), 1));
      if (random.oneIn(4)) entries.reverse();
      return head("df", entries.length) + entries.join("");
    }
    if (marker < 0xa0 || own === "dc") {
      const items = random.list(marker < 0xa0 ? marker & 15 : number(2), value);
      return head("dd", items.length) + items.join("");
    }
    if (marker < 0xc0) return (random.oneIn(8) ? head("d9", marker & 31, 1) : own) + take(marker & 31);
    const lengthSize = { c4: 1, c5: 2, d9: 1, da: 2 }[own];
    if (!lengthSize) return own + take(marker >= 0xca && marker <= 0xd3 ? 1 << (marker & 3) : 0);
    const length = number(lengthSize);
    // rmp-serde reads 128 bits in their shortest form alone.
    return (length === 16 ? head(own, length, 1) : head(marker < 0xd9 ? "c6" : "db", length)) + take(length);
  }

  return value();
}

/** Where only one side reads an input. docs/reference/msgpack.md lists these. */
const ONLY_RUST_READS =
  /found \d+ bytes?$|expected bytes, found a string|fits (f32|f64|u128) exactly|a variant .*found (a string|an array of|an extension|nil|\d)|found 1 byte/;
const ONLY_WE_READ =
  /floating point|too few items|expected an array of length|marker (F32|F64|Bin16|Bin32)|a name or an index|invalid utf8/;

export function compareWithRmp({ seed, schema, options, values, encoded, inputs, decoded }) {
  const codecWith = (more) => msgpack.codec(p.schemaFromJson(schema), { ...options, ...more });
  const codec = codecWith({});
  for (const [index, value] of values.entries()) {
    deepStrictEqual(codec.encode(toJs(schema, value)), bytes(encoded[index]));
    ok(encoded[index].length / 2 <= (codec.maxSize ?? Infinity));
  }

  for (const [index, rust] of decoded.entries()) {
    const input = bytes(inputs[index]);
    const ours = outcomeOf(() => codec.take(input));
    const context = `input ${inputs[index]}: ${ours.error?.message}; Rust: ${rust.error}`;
    if (rust.error === "GaveUp") continue;
    if (ours.error) ok(ours.error.offset >= 0 && ours.error.offset <= input.length && !/memory/.test(context), context);
    if (index < values.length) equal(ours.error ?? rust.error, undefined, context);
    if (!ours.error && !rust.error)
      deepStrictEqual([ours.value, ours.rest.length], [toJs(schema, rust.value), rust.rest], context);
    else if (!rust.error) match(ours.error.message, ONLY_RUST_READS, context);
    else if (!ours.error) match(rust.error, ONLY_WE_READ, context);
  }
  checkCuts(seed, (limits) => codecWith({ limits }), encoded, inputs);
}

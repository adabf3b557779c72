// MessagePack values without a schema, in terms that Python reads too, and checks against what it did.
//
// A value is null, a boolean, a string, a list, or one of `{ int: digits }`, `{ float: hex }`,
// `{ bin: hex }`, `{ ext: [type, hex] }`, `{ time: [digits, nanoseconds] }` and `{ map: pairs }`.
// CBOR adds `{ tag: [digits, value] }` and `{ simple: number }`.

import { deepStrictEqual, equal, ok } from "node:assert";
import { Simple, Tag } from "postcard-wasm/cbor";
import * as msgpack from "postcard-wasm/msgpack";
import { bytes } from "../hex.js";
import { checkCuts } from "./chunks.js";
import { outcomeOf } from "./compare.js";
import { randomValue } from "./generate.js";

const KEYS = ["a", "b", "id", "name", "__proto__", "toString", "é", "", "$bin", "a".repeat(40)];

export function randomAny(random, depth = 4) {
  const leaf = (root) => randomValue(random, { root });
  const some = (make) => random.list(random.oneIn(20) ? random.between(14, 18) : random.between(0, 4), make);
  const part = () => randomAny(random, depth - 1);
  const blob = () => (random.oneIn(2) ? leaf("bytes") : "5a".repeat(random.pick([1, 2, 4, 8, 16])));
  const leaves = [
    () => leaf(random.pick(["unit", "bool", "string", "string"])),
    () => ({ int: leaf(random.pick(["u8", "i8", "i32", "u64", "i64"])) }),
    () => ({ int: leaf(random.pick(["u8", "i8", "i32", "u64", "i64"])) }),
    () => {
      const float = Buffer.from(BigInt(leaf("f64")).toString(16).padStart(16, "0"), "hex");
      // JavaScript cannot tell a whole float from an integer.
      return Number.isSafeInteger(float.readDoubleBE()) ? null : { float: float.toString("hex") };
    },
    () => ({ bin: blob() }),
    () => ({ ext: [random.between(0, 127), blob()] }),
    () => ({ time: [leaf(random.pick(["u32", "i64"])), random.pick([0, 1, random.between(0, 999_999_999)])] }),
  ];
  const containers = [
    () => some(part),
    () => ({ map: [...new Set(some(() => random.pick(KEYS)))].map((key) => [key, part()]) }),
    () => ({ map: some((index) => [random.pick([{ int: `${index}` }, `k${index}`, [part()]]), part()]) }),
  ];
  return random.pick(depth > 0 && !random.oneIn(3) ? containers : leaves)();
}

/** The JavaScript value that the docs promise, with exact timestamps. */
export function anyToJs(value) {
  if (Array.isArray(value)) return value.map(anyToJs);
  if (typeof value !== "object" || !value) return value;
  if (value.int) return Number.isSafeInteger(Number(value.int)) ? Number(value.int) : BigInt(value.int);
  if (value.float) return Buffer.from(value.float, "hex").readDoubleBE();
  if (value.ext) return new msgpack.Ext(value.ext[0], bytes(value.ext[1]));
  if (value.time) return new msgpack.Timestamp(BigInt(value.time[0]), value.time[1]);
  if (value.tag) return new Tag(anyToJs({ int: value.tag[0] }), anyToJs(value.tag[1]));
  if ("simple" in value) return value.simple === 23 ? undefined : new Simple(value.simple);
  if (!value.map) return bytes(value.bin);
  const pairs = value.map.map((pair) => pair.map(anyToJs));
  return pairs.every(([key]) => typeof key === "string") ? Object.fromEntries(pairs) : new Map(pairs);
}

function childrenOf(value) {
  return Array.isArray(value) ? value : (value?.map?.map(([, item]) => item) ?? []);
}

/** The same value, with each map's entries backwards. */
function mirrored(value) {
  if (Array.isArray(value)) return value.map(mirrored);
  return value?.map ? { map: value.map.map(mirrored).reverse() } : value;
}

const exact = { timestamps: "exact" };
const codec = msgpack.codec(undefined, exact);

export function compareAny({ seed, value, encoded, old, inputs, decoded }) {
  const js = anyToJs(value);
  deepStrictEqual(codec.encode(js), bytes(encoded));
  deepStrictEqual(msgpack.encode(js, { rawStrings: true }), bytes(old));
  deepStrictEqual(codec.decode(bytes(encoded)), js);
  deepStrictEqual(msgpack.query(bytes(encoded), "*.*", exact), childrenOf(value).flatMap(childrenOf).map(anyToJs));
  const sorted = msgpack.encode(js, { sortKeys: true });
  deepStrictEqual([codec.decode(sorted), sorted], [js, msgpack.encode(anyToJs(mirrored(value)), { sortKeys: true })]);

  for (const [index, python] of decoded.entries()) {
    const input = bytes(inputs[index]);
    const ours = outcomeOf(() => codec.take(input));
    const context = `input ${inputs[index]}: ${ours.error?.message ?? python.error}`;
    equal(!!ours.error, !!python.error, context);
    if (ours.error) ok(ours.error.offset <= input.length, context);
    else deepStrictEqual([ours.value, ours.rest.length], [anyToJs(python.value), python.rest], context);
    outcomeOf(() => msgpack.query(input, "*.a.0", { raw: index % 2 === 0 }));
  }
  checkCuts(seed, (limits) => msgpack.codec(undefined, { ...exact, limits }), [encoded], inputs);
}

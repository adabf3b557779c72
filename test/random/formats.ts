// Checks CBOR, binc and simple against what their peers did with the same values and bytes.

import { deepStrictEqual, equal, ok } from "node:assert";
import * as p from "postcard-wasm";
import * as binc from "postcard-wasm/binc";
import * as cbor from "postcard-wasm/cbor";
import * as simple from "postcard-wasm/simple";
import { bytes } from "../hex.js";
import { anyToJs } from "./any.js";
import { isSorted, parse } from "./cbor.js";
import { checkCuts } from "./chunks.js";
import { outcomeOf } from "./compare.js";
import { toJs } from "./model.js";

export const FORMATS = { binc, simple, cbor };
const exact = { timestamps: "exact" };

function checkFailure({ error }, input, context) {
  if (error) ok(error.offset >= 0 && error.offset <= input.length && !/memory/.test(error.message), context);
}

/** The inputs are the crate's own bytes, then those in other forms, and then damaged ones. */
export function compareWithCborCrate({ seed, schema, options, values, encoded, inputs, decoded }) {
  const codecWith = (more) => cbor.codec(p.schemaFromJson(schema), { ...options, ...more });
  const [codec, sorting] = [codecWith({}), codecWith({ deterministic: true })];
  const other = codecWith({ dialect: options.dialect === "minicbor" ? "ciborium" : "minicbor" });
  for (const [index, value] of values.entries()) {
    deepStrictEqual(codec.encode(toJs(schema, value)), bytes(encoded[index]));
    ok(encoded[index].length / 2 <= (codec.maxSize ?? Infinity));
    if (decoded[index].error === "RecursionLimitExceeded") continue;
    equal(decoded[index].error, undefined);
    const read = toJs(schema, decoded[index].value);
    for (const form of [inputs[index], inputs[values.length + index]]) {
      deepStrictEqual(other.take(bytes(`${form}ff`)), { value: read, rest: bytes("ff") }, form);
    }
    ok(isSorted(sorting.encode(read)));
    deepStrictEqual(codec.decode(sorting.encode(read)), read);
  }

  for (const [index, rust] of decoded.entries()) {
    const input = bytes(inputs[index]);
    const ours = outcomeOf(() => codec.take(input));
    const context = `input ${inputs[index]}: ${ours.error?.message}; Rust: ${rust.error}`;
    checkFailure(ours, input, context);
    if (ours.error) continue;
    equal(input.length - ours.rest.length, parse(input).end, context);
    // ciborium leaves the break of a tuple unread, and misreads what follows.
    if (!rust.error && rust.rest === ours.rest.length && !/^(..)*9f/.test(inputs[index]))
      deepStrictEqual(ours.value, toJs(schema, rust.value), context);
  }
  checkCuts(seed, (limits) => codecWith({ limits }), inputs.slice(0, 2 * values.length), inputs);
}

export function compareWithCbor2({ seed, value, read, encoded, withText, forms, inputs }) {
  const js = anyToJs(value);
  deepStrictEqual(anyToJs(read), js);
  for (const form of [encoded, withText, ...forms]) {
    deepStrictEqual(cbor.decode(bytes(form), { ...exact, exact: true }), js, form);
    const parts = cbor
      .query(bytes(form), "*", { raw: true })
      .map((raw) => cbor.decode(raw.bytes, { ...exact, exact: true }));
    deepStrictEqual(parts, cbor.query(bytes(encoded), "*", exact), form);
    const embedded = cbor.encode({ b: new cbor.Raw(bytes(form)), a: 0 }, { deterministic: true });
    deepStrictEqual(embedded, bytes(`a26161006162${form}`));
  }
  if (!JSON.stringify(value).includes('"time"')) {
    // cbor2 writes each float that is not finite as a half, whatever its options.
    if (!/"float":"[7f]ff/.test(JSON.stringify(value)))
      deepStrictEqual(cbor.encode(js, { floats: "fixed" }), bytes(encoded));
  }
  ok(isSorted(cbor.encode(js, { deterministic: true })));

  for (const hex of inputs) {
    const input = bytes(hex);
    const ours = outcomeOf(() => cbor.query(input, "", { raw: true }));
    let end: number | undefined;
    try {
      end = parse(input).end;
    } catch {}
    // Only text in chunks is checked on the way.
    if (ours.error?.code !== "BadUtf8")
      equal(ours.error ? undefined : ours[0].bytes.length, end, `${hex}: ${ours.error}`);
    const whole = outcomeOf(() => ({ value: cbor.decode(input, exact) }));
    ok(whole.error || end, hex);
    checkFailure(whole, input, hex);
  }
  checkCuts(seed, (limits) => cbor.codec(undefined, { ...exact, limits }), forms, inputs);
}

export function compareWithUgorji({ seed, format, symbols, values, encoded, read, ours, inputs }) {
  const entry = FORMATS[format];
  const js = values.map(anyToJs);
  deepStrictEqual(read.map(anyToJs), js);
  deepStrictEqual(entry.codec(undefined, exact).decodeAll(bytes(encoded.join(""))), js);
  if (!symbols && format !== "cbor") equal(ours, encoded.join(""));
  for (const hex of inputs) {
    checkFailure(
      outcomeOf(() => ({ value: entry.decode(bytes(hex), exact) })),
      bytes(hex),
      hex,
    );
    outcomeOf(() => entry.query(bytes(hex), "*.id", { raw: true }));
  }
  checkCuts(seed, (limits) => entry.codec(undefined, { ...exact, limits }), encoded, inputs);
}

/** binc and simple have no peer with serde's types, so a value must come back as it does from MessagePack's crate. */
export function checkWithSchema({ seed, schema, options, values, decoded }, damage) {
  for (const entry of [binc, simple]) {
    const codecWith = (more) => entry.codec(p.schemaFromJson(schema), { structs: "array", ...options, ...more });
    const codec = codecWith({});
    const good = values.map((value, index) => {
      const message = codec.encode(toJs(schema, value));
      ok(message.length <= (codec.maxSize ?? Infinity));
      if (!decoded[index].error) deepStrictEqual(codec.decode(message), toJs(schema, decoded[index].value));
      return Buffer.from(message).toString("hex");
    });
    checkCuts(seed, (limits) => codecWith({ limits }), good, good.map(damage));
  }
}

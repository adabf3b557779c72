// A host of device.wasm, which moves the values of `../random/model.ts` one primitive at a time.

import { deepStrictEqual, equal } from "node:assert";
import { statusNames } from "../../scripts/status.js";
import { expectedCode } from "../random/compare.js";
import { bitsOf, membersOf, optionsOf, resolve, toJs } from "../random/model.js";

export const [SLICE, RESULT, TEXT, FIRST] = [112, 144, 192, 1440];
const [OTHER, CRC, SECOND, ROOM] = [128, 160, 2688, 1248];
export const STATUS = statusNames();

export const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);

class Refused extends Error {}

function driver(device, { schema, options }) {
  const must = (name, ...args) => {
    const status = device.call(name, ...args);
    if (status) throw new Refused(STATUS[status]);
  };
  const used = (slice) => device.peek(slice + 8, 4).readUInt32LE();
  const { cobs, crc } = optionsOf(options);
  if (crc) {
    const wide = new Uint8Array(BigUint64Array.from([crc.poly, crc.init, crc.xorout], BigInt).buffer);
    device.poke(CRC, [...wide, ...words(crc.width, crc.refin + 65536 * crc.refout)]);
  }

  function write(of, value) {
    const type = resolve(schema, of);
    const { kind, order } = type;
    const put = (name, ...args) => must(`put_${name}`, SLICE, ...args);
    const all = (body, values) => membersOf(body).map((member, index) => write(member, values[index]));
    if (kind === "unit") return;
    if (kind === "seq" || kind === "map") put("length", value.length);
    if (kind === "option") put("option", value.length);
    if (kind === "enum") put("variant", value[0]);

    if (kind === "bool") put(kind, Number(value));
    else if (kind === "char") put(kind, value.codePointAt(0));
    else if (kind === "f32" || kind === "f64") put(kind, { [kind]: toJs(schema, value, kind) });
    else if (kind === "tuple" || kind === "struct") all(type, value);
    else if (kind === "enum") all(type.variants[value[0]], value[1]);
    else if (kind === "map") for (const pair of value) all({ items: [type.key, type.value] }, pair);
    else if (Array.isArray(value)) for (const item of value) write(type.item ?? type.inner, item);
    else if (kind === "string" || kind === "bytes") {
      const bytes = Buffer.from(value, kind === "bytes" ? "hex" : "utf8");
      device.poke(TEXT, bytes);
      put(kind, TEXT, bytes.length);
    } else {
      const bits = bitsOf(kind);
      const halves = [BigInt(value), BigInt(value) >> 64n]
        .map((half) => BigInt.asIntN(64, half))
        .slice(0, bits > 64 ? 2 : 1);
      if (!order) put(...(bits > 64 ? [kind, ...halves] : [kind[0] === "i" ? "int" : "uint", halves[0], bits]));
      else
        for (const half of order === "be" ? halves.reverse() : halves)
          put("fixint", half, Math.min(bits / 8, 8), Number(order === "be"));
    }
  }

  function read(of) {
    const type = resolve(schema, of);
    const { kind, order } = type;
    const get = (name, size, ...args) => {
      must(`get_${name}`, SLICE, RESULT, ...args);
      return BigInt(`0x${device.peek(RESULT, size).reverse().toString("hex")}`);
    };
    const repeat = (count, make) => {
      const items = [];
      while (items.length < count) items.push(make());
      return items;
    };
    if (kind === "unit") return null;
    if (kind === "bool") return get(kind, 1) === 1n;
    if (kind === "char") return String.fromCodePoint(Number(get(kind, 4)));
    if (kind === "option") return repeat(get(kind, 1), () => read(type.inner));
    if (kind === "seq" || kind === "array") return repeat(type.length ?? get("length", 4), () => read(type.item));
    if (kind === "map") return repeat(get("length", 4), () => [read(type.key), read(type.value)]);
    if (kind === "tuple" || kind === "struct") return membersOf(type).map(read);
    if (kind === "enum") {
      const index = Number(get("variant", 4, type.variants.length));
      return [index, membersOf(type.variants[index]).map(read)];
    }
    if (kind === "string" || kind === "bytes") {
      const slice = get(kind, 8);
      return device.peek(Number(slice & 0xffffffffn), Number(slice >> 32n)).toString(kind === "bytes" ? "hex" : "utf8");
    }
    const bits = bitsOf(kind);
    const size = Math.min(bits / 8, 8);
    const parts = order
      ? repeat(bits / 8 / size, () => get("fixint", size, size, Number(order === "be")))
      : [get({ f: kind, i: "int", u: "uint" }[kind[0]], bits / 8, ...(kind[0] === "f" ? [] : [bits]))];
    const value = (order === "be" ? parts : parts.reverse()).reduce((high, low) => (high << 64n) | low);
    return String(kind[0] === "i" ? BigInt.asIntN(bits, value) : value);
  }

  return {
    /** The message, and the size that a counting slice gave for its last stage. */
    encode(value) {
      const stage = (address, go) => {
        device.poke(SLICE, words(address, ROOM, 0));
        go();
        return used(SLICE);
      };
      const payload = () => {
        write(schema.root, value);
        if (crc) must("put_crc", SLICE, CRC);
      };
      const length = stage(FIRST, payload);
      const [address, last] = cobs ? [SECOND, () => must("put_frame", SLICE, FIRST, length)] : [FIRST, payload];
      return { size: stage(0, last), hex: device.peek(address, stage(address, last)).toString("hex") };
    },

    decode(input) {
      device.poke(FIRST, input);
      device.poke(cobs ? OTHER : SLICE, words(FIRST, input.length, 0));
      try {
        if (cobs) must("get_frame", OTHER, SLICE);
        const value = read(schema.root);
        if (crc) must("get_crc", SLICE, CRC);
        return { value, rest: input.length - used(cobs ? OTHER : SLICE) };
      } catch (error) {
        if (error instanceof Refused) return { error: error.message };
        throw error;
      }
    },
  };
}

/** Checks the module against what the Rust crate did. Returns the number of vectors that fit its buffer. */
export function compareOnDevice(device, example) {
  const { encode, decode } = driver(device, example);
  const fits = (hex) => hex.length < 2 * ROOM;
  let count = 0;
  for (const [index, hex] of example.encoded.entries()) {
    if (!fits(hex)) continue;
    deepStrictEqual(encode(example.values[index]), { hex, size: hex.length / 2 });
    deepStrictEqual(decode(Buffer.from(hex, "hex")), { value: example.values[index], rest: 0 });
    count++;
  }
  for (const [index, rust] of example.decoded.entries()) {
    const input = example.inputs[index];
    if (!fits(input) || rust.error === "GaveUp") continue;
    const { value, rest, error } = decode(Buffer.from(input, "hex"));
    // This host reads item by item, so like Rust it reports the first error and not the checksum.
    equal(error, rust.error && expectedCode({ error: rust.error }), input);
    deepStrictEqual([value, rest], [rust.value, rust.rest], input);
    count++;
  }
  return count;
}

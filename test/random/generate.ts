// Seeded random schemas, values and damage, in the terms of model.ts.

import { Random } from "../../bench/random.js";
import { bitsOf, membersOf, resolve } from "./model.js";

const INTEGERS = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128", "usize", "isize"];
const LEAVES = [...INTEGERS, "f32", "f64", "bool", "bool", "char", "string", "string", "bytes", "unit"];
const NAMES = ["a", "b", "id", "tag", "value", "some", "__proto__", "constructor", "toString", 'x"]`${', "é\n", ""];
const CHARACTERS = [..."abcXYZ 09\0\x7f\x80é\u07ff\u0800日\ud7ff\ue000\ufeff\ufffd\uffff😀\u{10000}\u{10ffff}"];
const LENGTHS = [0, 15, 16, 17, 39, 40, 41, 127, 128, 250, 251, 252, 253, 254, 255, 504, 505, 506, 507, 508, 1100];
export const CRC_NAMES =
  "8_SMBUS 16_IBM_SDLC 16_MODBUS 16_USB 16_XMODEM 16_IBM_3740 32_ISCSI 32_ISO_HDLC 64_ECMA_182 64_XZ"
    .split(" ")
    .map((name) => `CRC_${name}`);

export function seeded(seed) {
  return new Random(Math.imul(seed + 1, 0x9e3779b1) || 1);
}

export function randomSchema(random) {
  const recursive = random.oneIn(5);

  function leaf() {
    const kind = random.pick(LEAVES);
    return /^[ui](16|32|64|128)/.test(kind) && random.oneIn(5) ? { kind, order: random.pick(["le", "be"]) } : kind;
  }

  function names(count) {
    const first = random.between(0, NAMES.length);
    return random.list(count, (index) => NAMES[first + index] ?? `n${index}`);
  }

  function body(depth) {
    // Some are long runs of leaves, for the ops that fuse and for code that is too large to inline.
    const count = random.oneIn(12) ? random.between(10, 80) : random.between(0, 4);
    const few = random.list(2, leaf);
    const member = () => (count > 4 || random.oneIn(3) ? random.pick(few) : type(depth));
    return random.pick([
      () => ({}),
      () => ({ inner: type(depth) }),
      () => ({ items: random.list(count, member) }),
      () => ({ fields: names(count).map((name) => ({ name, type: member() })) }),
      () => ({ fields: names(count).map((name) => ({ name, type: member() })) }),
    ])();
  }

  function list(kind, depth) {
    const item = random.oneIn(2) ? leaf() : type(depth);
    const isTyped = /^([ui](8|16|32|64|size)|f)/.test(item.kind ?? item) && random.oneIn(3);
    return {
      kind,
      item,
      ...(kind === "array" && { length: random.pick([0, 1, 3, 4, 17]) }),
      ...(isTyped && { view: "typed" }),
    };
  }

  function type(depth) {
    if (depth <= 0) return leaf();
    const below = depth - 1;
    const self = { ref: "Self" };
    if (recursive && random.oneIn(4))
      return random.oneIn(2) ? { kind: "option", inner: self } : { kind: "seq", item: self };
    return random.pick([
      leaf,
      () => ({ kind: "option", inner: type(below) }),
      () => list("seq", below),
      () => list("array", below),
      () => ({ kind: "tuple", items: random.list(random.between(0, 4), () => type(below)) }),
      () => ({
        kind: "map",
        key: random.pick(["string", "u8", "i64", "bool", "unit", { kind: "option", inner: "u16" }]),
        value: type(below),
      }),
      () => ({ kind: "map", key: "string", value: type(below), view: "object" }),
      () => ({ kind: "struct", ...body(below) }),
      () => ({ kind: "struct", ...body(below) }),
      () => ({ kind: "enum", variants: names(random.between(1, 5)).map((name) => ({ name, ...body(below) })) }),
      () => ({
        kind: "enum",
        variants: names(random.pick([2, 13, 200])).map((name) => ({ name })),
        ...(random.oneIn(2) && { view: "name" }),
      }),
    ])();
  }

  const root = type(random.between(0, 4));
  return recursive ? { postcardSchema: 1, root: { ref: "Self" }, types: { Self: root } } : { postcardSchema: 1, root };
}

function randomBits(random, bits) {
  const all = random.list(4, () => BigInt(random.word())).reduce((sum, word) => (sum << 32n) | word);
  const edge = 1n << BigInt(random.between(0, bits));
  return BigInt.asUintN(
    bits,
    random.pick([all, all % edge, all % edge, -(all % edge), edge, edge - 1n, -edge, all % 100n]),
  );
}

export function randomValue(random, schema) {
  let budget = 400;
  const length = () => (random.oneIn(12) && budget > 0 ? random.pick(LENGTHS) : random.between(0, 6));

  function text(count) {
    const letters = random.oneIn(3) ? CHARACTERS : "abcdefgh";
    return random.list(count, () => random.pick(letters)).join("");
  }

  function value(of) {
    const type = resolve(schema, of);
    const count = () => (budget <= 0 ? 0 : Math.min(length(), budget));
    budget--;
    switch (type.kind) {
      case "unit":
        return null;
      case "bool":
        return random.oneIn(2);
      case "char":
        return random.pick(CHARACTERS);
      case "string":
        return text(length());
      case "bytes": {
        const least = random.between(0, 1);
        return Buffer.from(random.list(length(), () => (random.oneIn(9) ? least : random.between(1, 255)))).toString(
          "hex",
        );
      }
      case "f32":
      case "f64": {
        // JavaScript does not keep a NaN's payload, so only the usual NaN is sent.
        const bits = randomBits(random, bitsOf(type.kind));
        const [infinity, nan] = type.kind === "f32" ? [0xffn << 23n, 0x1ffn << 22n] : [0x7ffn << 52n, 0xfffn << 51n];
        return String((bits & infinity) === infinity ? random.pick([infinity, nan]) : bits);
      }
      case "option":
        return budget <= 0 || random.oneIn(3) ? [] : [value(type.inner)];
      case "seq":
      case "array":
        return random.list(type.length ?? count(), () => value(type.item));
      case "map": {
        const keys = new Map(random.list(count(), () => value(type.key)).map((key) => [JSON.stringify(key), key]));
        // An object would move an integer-like key to the front.
        return [...keys.values()]
          .filter((key) => !type.view || !/^\d+$/.test(key))
          .map((key) => [key, value(type.value)]);
      }
      case "tuple":
      case "struct":
        return membersOf(type).map(value);
      case "enum": {
        const index = random.between(0, type.variants.length - 1);
        return [index, membersOf(type.variants[index]).map(value)];
      }
      default: {
        const bits = randomBits(random, bitsOf(type.kind));
        return String(type.kind[0] === "i" ? BigInt.asIntN(bitsOf(type.kind), bits) : bits);
      }
    }
  }

  return value(schema.root);
}

export function randomOptions(random) {
  const cobs = random.oneIn(3);
  if (!random.oneIn(3)) return { cobs };
  const name = random.pick(CRC_NAMES);
  const width = Number(name.split("_")[1]);
  if (random.oneIn(2)) return { cobs, crc: { name, width } };
  const [poly, init, xorout] = random.list(3, () => String(randomBits(random, width)));
  return { cobs, crc: { width, poly, init, xorout, refin: random.oneIn(2), refout: random.oneIn(2) } };
}

export function damage(random, message) {
  const bytes = [...message];
  const byte = () => random.pick([0, 1, 2, 0x7f, 0x80, 0xff, random.between(0, 255), random.between(0, 255)]);
  do {
    const at = random.between(0, random.oneIn(3) ? Math.min(bytes.length, 4) : bytes.length);
    random.pick([
      () => bytes.splice(at),
      () => bytes.splice(at, 1),
      () => bytes.splice(at, 1, byte()),
      () => bytes.splice(at, 0, byte()),
      () => bytes.splice(at, 1, bytes[at] ^ (1 << random.between(0, 7))),
      () => bytes.splice(at, 1, bytes[at] | 0x80, ...random.list(random.between(0, 18), () => 0x80), 0),
      () => bytes.splice(at, 0, ...random.list(random.between(1, 18), () => 0xff)),
      () => bytes.push(...random.list(random.between(1, 5), byte)),
    ])();
  } while (random.oneIn(3));
  return Uint8Array.from(bytes);
}

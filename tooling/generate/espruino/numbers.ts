// Integers and floats. Bit operators keep 32 bits and `Math.pow` is inexact, so these multiply and divide.

import type { NumberNode } from "../../../bindings/schema/node.js";
import { type NumberKind, numberType, rangeOf } from "../../../bindings/schema/numbers.js";
import type { Pieces } from "./core.js";

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const NUMBER_KINDS = "u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 f32 f64".split(" ") as NumberKind[];

const KINDS: Pieces = [
  `
var oneByte = {
  w: function (out, value) {
    checkInteger(value, this);
    put(out, value);
  },
  r: function (input) {
    var octet = take(input);
    return octet > this.max ? octet - 256 : octet;
  }
};`,

  `
// A zigzag's sign bit is kept apart from the rest, which then fits a number exactly.
var varint = {
  w: function (out, value) {
    checkInteger(value, this);
    var signBits = this.min < 0 ? 1 : 0;
    var rest = value < 0 ? -1 - value : value;
    var base = 128 >> signBits;
    var group = ((rest % base) << signBits) | (value < 0);
    for (; rest >= base; base = 128) {
      put(out, group | 128);
      rest = Math.floor(rest / base);
      group = rest % 128;
    }
    put(out, group);
  },
  r: function (input) {
    var octet = take(input);
    var signBits = this.min < 0 ? 1 : 0;
    var isNegative = octet & signBits;
    var value = (octet & 127) >> signBits;
    var scale = 128 >> signBits;
    for (var left = this.bits - 7; octet > 127; left -= 7) {
      octet = take(input);
      check(left > 7 || !(octet >> left), "BadVarint");
      value += (octet & 127) * scale;
      scale *= 128;
    }
    if (isNegative) value = -1 - value;
    if (value < this.min || value > this.max) input.isUnfit = true;
    return value;
  }
};`,

  `
var fixint = {
  w: function (out, value) {
    checkInteger(value, this);
    var size = this.size;
    var rest = value < 0 ? -1 - value : value;
    var octets = new Uint8Array(size);
    for (var i = 0; i < size; i++) {
      octets[this.isBigEndian ? size - 1 - i : i] = (rest % 256) ^ (value < 0 ? 255 : 0);
      rest = Math.floor(rest / 256);
    }
    putAll(out, octets);
  },
  r: function (input) {
    var size = this.size;
    var octets = takeMany(input, size);
    var flip = this.min < 0 && octets[this.isBigEndian ? 0 : size - 1] > 127 ? 255 : 0;
    var value = 0;
    for (var i = 0; i < size; i++) value = value * 256 + (octets[this.isBigEndian ? i : size - 1 - i] ^ flip);
    if (flip) value = -1 - value;
    if (value < this.min || value > this.max) input.isUnfit = true;
    return value;
  }
};`,

  `
// Every board is little-endian, as the wire is.
var ieee754 = {
  w: function (out, value) {
    check(typeof value == "number");
    putAll(out, new Uint8Array(new this.View([value]).buffer));
  },
  r: function (input) {
    return new this.View(takeMany(input, this.size).buffer)[0];
  }
};`,
];

export const NUMBERS: Pieces = [
  ...KINDS,
  ...NUMBER_KINDS.flatMap((kind) =>
    ([undefined, "le", "be"] as const).map((order) => `var ${numberName({ kind, order })} = ${spell(kind, order)};`),
  ),
];

/** The piece that is a number's type, such as `u16` or `u16be`. A `usize` is a `u64`. */
export function numberName({ kind, order }: Pick<NumberNode, "kind" | "order">): string {
  return `${kind[0]}${numberType(kind).size * 8}${order ?? ""}`;
}

function spell(kind: NumberKind, order: NumberNode["order"]): string {
  const type = numberType(kind);
  if (type.float) return `define(ieee754, { size: ${type.size}, View: ${type.stem}Array })`;
  const [min, max] = rangeOf(type).map((end) => (end > MAX_SAFE ? MAX_SAFE : end < -MAX_SAFE ? -MAX_SAFE : end));
  const range = `min: ${min}, max: ${max}`;
  if (type.size === 1) return `define(oneByte, { ${range} })`;
  if (!order) return `define(varint, { bits: ${type.size * 8}, ${range} })`;
  return `define(fixint, { size: ${type.size}, ${range}, isBigEndian: ${order === "be"} })`;
}

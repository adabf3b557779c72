// Integers and floats. Bit operators keep 32 bits and `Math.pow` is inexact, so these multiply and divide.

import type { Pieces } from "./core.js";

export const NUMBERS: Pieces = [
  `
function oneByte(min, max) {
  return {
    w: function (out, value) {
      demandInteger(value, min, max);
      put(out, value);
    },
    r: function (input) {
      var octet = take(input);
      return octet > max ? octet - 256 : octet;
    }
  };
}`,

  `
// A zigzag's sign bit is kept apart from the rest, which then fits a number exactly.
function varint(bits, min, max) {
  var signBits = min < 0 ? 1 : 0;
  return {
    w: function (out, value) {
      demandInteger(value, min, max);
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
      var isNegative = octet & signBits;
      var value = (octet & 127) >> signBits;
      var scale = 128 >> signBits;
      for (var left = bits - 7; octet > 127; left -= 7) {
        octet = take(input);
        checkArgument(left > 7 || !(octet >> left), "BadVarint");
        value += (octet & 127) * scale;
        scale *= 128;
      }
      return isNegative ? -1 - value : value;
    }
  };
}`,

  `
function fixint(size, min, max, isBigEndian) {
  return {
    w: function (out, value) {
      demandInteger(value, min, max);
      var rest = value < 0 ? -1 - value : value;
      var octets = new Uint8Array(size);
      for (var i = 0; i < size; i++) {
        octets[isBigEndian ? size - 1 - i : i] = (rest % 256) ^ (value < 0 ? 255 : 0);
        rest = Math.floor(rest / 256);
      }
      putAll(out, octets);
    },
    r: function (input) {
      var octets = takeMany(input, size);
      var flip = min < 0 && octets[isBigEndian ? 0 : size - 1] > 127 ? 255 : 0;
      var value = 0;
      for (var i = 0; i < size; i++) value = value * 256 + (octets[isBigEndian ? i : size - 1 - i] ^ flip);
      return flip ? -1 - value : value;
    }
  };
}`,

  `
// Every board is little-endian, as the wire is.
function ieee754(Typed, size) {
  var number = new Typed(1);
  var octets = new Uint8Array(number.buffer);
  return {
    w: function (out, value) {
      checkArgument(typeof value == "number");
      number[0] = value;
      for (var i = 0; i < size; i++) put(out, octets[i]);
    },
    r: function (input) {
      for (var i = 0; i < size; i++) octets[i] = take(input);
      return number[0];
    }
  };
}`,

  `
function wide(inner) {
  return {
    w: inner.w,
    r: function (input) {
      var value = inner.r(input);
      if (Math.abs(value) > 9007199254740991) input.isUnfit = true;
      return value;
    }
  };
}`,

  `
var usize = varint(64, 0, 9007199254740991);`,

  `
var variantIndex = varint(32, 0, 4294967295);`,
];

// Bytes, strings and chars. A string's elements are code points in an Espruino with Unicode, UTF-8
// bytes in one without, and UTF-16 units in any other engine.

import type { Pieces } from "./core.js";

export const TEXT: Pieces = [
  `
function putLength(out, length, max) {
  check(max === undefined || length <= max, "TooLong");
  u64.w(out, length);
}`,

  `
function takeLength(input, max) {
  var length = u64.r(input);
  check(max === undefined || length <= max, "TooLong");
  return length;
}`,

  `
var byteString = {
  w: function (out, value) {
    check(value instanceof Uint8Array);
    putLength(out, value.length, this.max);
    putAll(out, value);
  },
  r: function (input) {
    return takeMany(input, takeLength(input, this.max));
  }
};`,

  `
var hasUnicode = !isEspruino || (!!E.isUTF8 && E.isUTF8("\\u0100"));`,

  `
// Fails with the code unless the bytes are strict UTF-8.
function countScalars(bytes, code) {
  var count = 0;
  for (var i = 0; i < bytes.length; count++) {
    var lead = bytes[i++];
    if (lead > 127) {
      var end = i + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
      var min = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
      var max = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
      check(lead >= 0xc2 && lead <= 0xf4 && end <= bytes.length && bytes[i] >= min && bytes[i] <= max, code);
      while (++i < end) check(bytes[i] >> 6 == 2, code);
    }
  }
  return count;
}`,

  `
function toUtf8(text) {
  check(typeof text == "string");
  if (!hasUnicode) {
    var bytes = bytesOf(text);
    countScalars(bytes);
    return bytes;
  }
  var length = text.length;
  var out = cursor(new Uint8Array(length * 4));
  for (var i = 0; i < length; i++) {
    var point = text.charCodeAt(i);
    if (point >> 11 == 0x1b) {
      var low = ++i < length ? text.charCodeAt(i) : 0;
      check(point < 0xdc00 && low >> 10 == 0x37);
      point = 0x10000 + ((point & 1023) << 10) + (low & 1023);
    }
    check(point <= 0x10ffff);
    var more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    put(out, more ? ((0xff80 >> more) & 255) | (point >> (6 * more)) : point);
    while (more-- > 0) put(out, 128 | ((point >> (6 * more)) & 63));
  }
  return copy(out.bytes, 0, out.at);
}`,

  `
function fromUtf8(bytes) {
  var isAscii = countScalars(bytes, "BadUtf8") == bytes.length;
  var text = "";
  for (var i = 0; i < bytes.length; i++) text += String.fromCharCode(bytes[i]);
  if (isAscii || !hasUnicode) return text;
  return isEspruino ? E.asUTF8(text) : decodeURIComponent(escape(text));
}`,

  `
var utf8String = {
  w: function (out, value) {
    var bytes = toUtf8(value);
    putLength(out, bytes.length, this.max);
    putAll(out, bytes);
  },
  r: function (input) {
    return fromUtf8(takeMany(input, takeLength(input, this.max)));
  }
};`,

  `
var scalar = {
  w: function (out, value) {
    var bytes = toUtf8(value);
    check(countScalars(bytes) == 1);
    put(out, bytes.length);
    putAll(out, bytes);
  },
  r: function (input) {
    var length = u64.r(input);
    check(length <= 4, "BadChar");
    var bytes = takeMany(input, length);
    check(countScalars(bytes, "BadChar") == 1, "BadChar");
    return fromUtf8(bytes);
  }
};`,
];

// What every module stands on: errors, cursors and the making of a type.
//
// The pieces are ES5, since that is what both Espruino and the engines in the tests run. A kind is
// `{ w(out, value), r(input) }`, and a type is data that shares its kind's two methods. Each closure
// would cost a board several variable blocks and a copy of its source. Properties are short, since no
// minifier renames them and a name past four characters takes a second block. All state is in the
// cursor, so a getter may call a codec.

/** Each declares one name. Espruino does not hoist, so a `var` comes after what it calls. */
export type Pieces = string[];

export const CORE: Pieces = [
  `
// For each message. A stack overflow cannot be caught in Espruino, so raise maxDepth with care.
var limits = (exports.limits = { maxDepth: 16, maxEmptyItems: 256 });`,

  `
var isEspruino = typeof E != "undefined";`,

  `
function define(kind, type) {
  type.w = kind.w;
  type.r = kind.r;
  return type;
}`,

  `
// The constructor would add a stack trace, which takes several times the memory of the rest.
function failure(code) {
  var error = Object.create(Error.prototype);
  error.code = error.message = code;
  return error;
}`,

  `
function check(condition, code) {
  if (!condition) throw failure(code || "BadValue");
}`,

  `
function checkInteger(value, range) {
  check(Math.floor(value) === value && value >= range.min && value <= range.max);
}`,

  `
function cursor(bytes) {
  return { bytes: bytes, at: 0 };
}`,

  `
// Some bytes, in a new array.
function copy(bytes, start, end) {
  return new Uint8Array(end > start ? bytes.subarray(start, end) : 0);
}`,

  `
// A cursor without bytes only counts.
function put(out, octet) {
  if (out.bytes) out.bytes[out.at] = octet;
  out.at++;
}`,

  `
function putAll(out, bytes) {
  var end = out.at + bytes.length;
  if (out.bytes && bytes.length && end <= out.bytes.length) out.bytes.set(bytes, out.at);
  out.at = end;
}`,

  `
// Espruino does not check bounds.
function take(input) {
  check(input.at < input.bytes.length, "UnexpectedEnd");
  return input.bytes[input.at++];
}`,

  `
function takeMany(input, count) {
  check(count <= input.bytes.length - input.at, "UnexpectedEnd");
  input.at += count;
  return copy(input.bytes, input.at - count, input.at);
}`,

  `
function bytesOf(data) {
  if (data instanceof Uint8Array) return data;
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  var isText = typeof data == "string";
  check(isText || Array.isArray(data));
  var bytes = new Uint8Array(data.length);
  for (var i = 0; i < bytes.length; i++) {
    var octet = isText ? data.charCodeAt(i) : data[i];
    bytes[i] = typeof octet == "number" ? octet : 0;
    check(bytes[i] === octet);
  }
  return bytes;
}`,
];

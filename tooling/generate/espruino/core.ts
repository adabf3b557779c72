// What every module stands on: errors, cursors and the four methods of a type.
//
// The pieces are ES5, since that is what both Espruino and the engines in the tests run. A type is
// `{ w(out, value), r(input) }`, short because a board keeps source in RAM and no minifier renames
// properties. All state is in the cursor, so a getter may call a codec.

/** Each declares one name. Espruino does not hoist, so a `var` comes after what it calls. */
export type Pieces = string[];

export const CORE: Pieces = [
  `
// For each message. A stack overflow cannot be caught in Espruino, so raise maxDepth with care.
var limits = (exports.limits = { maxDepth: 16, maxEmptyItems: 256 });`,

  `
function failure(code) {
  var error = new Error(code);
  error.code = code;
  return error;
}`,

  `
function checkArgument(condition, code, needed) {
  if (!condition) {
    var error = new Error((code = code || "BadValue"));
    error.code = code;
    error.needed = needed;
    throw error;
  }
}`,

  `
function demandInteger(value, min, max) {
  checkArgument(Math.floor(value) === value && value >= min && value <= max);
}`,

  `
function cursor(bytes) {
  return { bytes: bytes, at: 0 };
}`,

  `
// Some bytes, at the start of a new array of the given size.
function copy(bytes, start, end, size) {
  var result = new Uint8Array(size);
  if (end > start) result.set(bytes.subarray(start, end));
  return result;
}`,

  `
// A cursor without bytes only counts.
function put(out, octet) {
  if (out.bytes) out.bytes[out.at] = octet;
  out.at++;
}`,

  `
// Espruino does not check bounds.
function take(input) {
  checkArgument(input.at < input.bytes.length, "UnexpectedEnd");
  return input.bytes[input.at++];
}`,

  `
function bytesOf(data) {
  if (data instanceof Uint8Array) return data;
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  var isText = typeof data == "string";
  checkArgument(isText || Array.isArray(data));
  var bytes = new Uint8Array(data.length);
  for (var i = 0; i < bytes.length; i++) {
    var octet = isText ? data.charCodeAt(i) : data[i];
    demandInteger(octet, 0, 255);
    bytes[i] = octet;
  }
  return bytes;
}`,
];

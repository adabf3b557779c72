// What turns a type into its exported methods, with only the framing that was asked for.

import type { CodecOptions } from "../../../bindings/options.js";
import { accumulatorPieces } from "./accumulator.js";
import { checksumPieces } from "./checksum.js";
import type { Pieces } from "./core.js";

const COBS: Pieces = [
  `
// As in Rust, a full block is followed by another even where the data ends.
function stuff(payload) {
  var frame = new Uint8Array(payload.length + Math.floor(payload.length / 254) + 2);
  var head = 0;
  var at = 1;
  for (var i = 0; i < payload.length; i++) {
    var octet = payload[i];
    if (octet) frame[at++] = octet;
    if (!octet || at - head == 255) {
      frame[head] = at - head;
      head = at++;
    }
  }
  frame[head] = at - head;
  return copy(frame, 0, at + 1);
}`,

  `
function unstuff(bytes) {
  check(bytes.length, "BadEncoding");
  var end = 0;
  while (end < bytes.length && bytes[end]) end++;
  var payload = new Uint8Array(end);
  var length = 0;
  for (var i = 0; i < end; ) {
    var size = bytes[i];
    var next = i + size;
    check(next <= end, "BadEncoding");
    while (++i < next) payload[length++] = bytes[i];
    if (size < 255 && i < end) length++;
  }
  return copy(payload, 0, length);
}`,
];

export function codecPieces({ cobs, crc }: CodecOptions): Pieces {
  const sumSize = crc ? crc.width / 8 : 0;
  const methods = ["encode", "encodeInto", "size", "decode", ...(cobs || crc ? ["accumulator"] : [])];
  const readWhole = (read: string, bytes: string): string => `var input = cursor(${bytes});
  var value = ${read};
  check(!input.isUnfit);
  return value;`;
  const readFrame = crc
    ? `
// In a stream nothing may follow the checksum, since a damaged terminator joins two frames.
function readFrame(type, bytes, isStream) {
  var input = cursor(unstuff(bytes));
  var value;
  try {
    value = readMessage(type, input);
    check(!isStream || input.at == input.bytes.length, "TrailingBytes");
  } catch (error) {
    throw hasChecksumAt(input.bytes, input.bytes.length - ${sumSize}) ? error : failure("BadCrc");
  }
  check(!input.isUnfit);
  return value;
}`
    : `
function readFrame(type, bytes) {
  ${readWhole("type.r(input)", "unstuff(bytes)")}
}`;
  return [
    ...COBS,
    ...(crc ? checksumPieces(crc) : []),
    `
function readMessage(type, input) {
  var value = type.r(input);
  input.at += ${sumSize};
  check(input.at <= input.bytes.length, "UnexpectedEnd");
  check(hasChecksumAt(input.bytes, input.at - ${sumSize}), "BadCrc");
  return value;
}`,
    readFrame,
    `
// Without bytes it only counts.
function write(type, value, bytes) {
  var out = cursor(bytes);
  type.w(out, value);
  return out.at${crc ? ` + ${sumSize}` : ""};
}`,
    `
function encode(value) {
  var bytes = new Uint8Array(write(this, value));
  // A getter may give something else the second time.
  check(write(this, value, bytes) == bytes.length);${crc ? `\n  var end = bytes.length - ${sumSize};\n  bytes.set(checksum(bytes, end), end);` : ""}
  return ${cobs ? "stuff(bytes)" : "bytes"};
}`,
    `
function encodeInto(value, target) {
  check(target instanceof Uint8Array);
  var bytes = encode.call(this, value);
  if (bytes.length > target.length) {
    var error = failure("BufferFull");
    error.needed = bytes.length;
    throw error;
  }
  target.set(bytes);
  return bytes.length;
}`,
    `
function sizeOf(value) {
  return ${cobs ? "encode.call(this, value).length" : "write(this, value)"};
}`,
    `
// A value that is well formed but has no exact form here is reported last, so that damage keeps its own code.
function decode(bytes) {
  check(bytes instanceof Uint8Array);
  ${cobs ? "return readFrame(this, bytes);" : readWhole(crc ? "readMessage(this, input)" : "this.r(input)", "bytes")}
}`,
    ...accumulatorPieces(!!cobs),
    `
// A bound function shares its source, and works apart from its object.
function codec(type) {
  return {
    ${methods.map((name) => `${name}: ${name === "size" ? "sizeOf" : name}.bind(type)`).join(",\n    ")}
  };
}`,
    `
function settleCodec(name) {
  var made = codec(this);
  Object.defineProperty(exports, name, { value: made, writable: true });
  return made;
}`,
    `
// A codec is made when it is first used, since many types are only parts of others.
function exportCodec(name, type) {
  try {
    Object.defineProperty(exports, name, { get: settleCodec.bind(type, name), enumerable: true, configurable: true });
  } catch (error) {
    // The smallest builds have no getters.
    exports[name] = codec(type);
  }
}`,
  ];
}

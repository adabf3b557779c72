// What turns a type into its exported methods, with only the framing that was asked for.

import type { CodecOptions } from "../../../bindings/options.js";
import { checksumPieces } from "./checksum.js";
import type { Pieces } from "./core.js";

const COBS: Pieces = [
  `
// As in Rust, a full block is followed by another even where the data ends.
function stuff(payload) {
  var out = cursor(new Uint8Array(payload.length + Math.floor(payload.length / 254) + 2));
  var head = out.at++;
  for (var i = 0; i < payload.length; i++) {
    var octet = payload[i];
    if (octet) out.bytes[out.at++] = octet;
    if (!octet || out.at - head == 255) {
      out.bytes[head] = out.at - head;
      head = out.at++;
    }
  }
  out.bytes[head] = out.at - head;
  return copy(out.bytes, 0, out.at, out.at + 1);
}`,

  `
function unstuff(bytes) {
  checkArgument(bytes.length, "BadEncoding");
  var end = 0;
  while (end < bytes.length && bytes[end]) end++;
  var payload = new Uint8Array(end);
  var length = 0;
  for (var i = 0; i < end; ) {
    var size = bytes[i];
    var next = i + size;
    checkArgument(next <= end, "BadEncoding");
    while (++i < next) payload[length++] = bytes[i];
    if (size < 255 && i < end) length++;
  }
  return copy(payload, 0, length, length);
}`,
];

/** A value that is well formed but has no exact form here is reported last, so that damage keeps its own code. */
export function codecPieces({ cobs, crc }: CodecOptions, mayBeUnfit: boolean): Pieces {
  const sumSize = crc ? crc.width / 8 : 0;
  const readFrame = crc
    ? `
// In a stream nothing may follow the checksum, since a damaged terminator joins two frames.
function readFrame(type, bytes, isStream) {
  var input = cursor(unstuff(bytes));
  var value;
  try {
    value = readMessage(type, input);
    checkArgument(!isStream || input.at == input.bytes.length, "TrailingBytes");
  } catch (error) {
    throw hasChecksumAt(input.bytes, input.bytes.length - ${sumSize}) ? error : failure("BadCrc");
  }
  checkArgument(!input.isUnfit);
  return value;
}`
    : `
function readFrame(type, bytes) {
  var input = cursor(unstuff(bytes));
  var value = type.r(input);
  checkArgument(!input.isUnfit);
  return value;
}`;
  const read = (input: string): string => (crc ? `readMessage(type, ${input})` : `type.r(${input})`);
  const decode = cobs
    ? ["return readFrame(type, bytes);"]
    : mayBeUnfit
      ? [
          "var input = cursor(bytes);",
          `var value = ${read("input")};`,
          "checkArgument(!input.isUnfit);",
          "return value;",
        ]
      : [`return ${read("{ bytes: bytes, at: 0 }")};`];
  const accumulator = `,
    accumulator: function (maxBytes) {
      return ${cobs ? "frameAccumulator" : "messageAccumulator"}(type, maxBytes);
    }`;
  return [
    ...COBS,
    ...(crc ? checksumPieces(crc) : []),
    `
function readMessage(type, input) {
  var value = type.r(input);
  input.at += ${sumSize};
  checkArgument(input.at <= input.bytes.length, "UnexpectedEnd");
  checkArgument(hasChecksumAt(input.bytes, input.at - ${sumSize}), "BadCrc");
  return value;
}`,
    readFrame,
    `
function codec(type) {
  // Without bytes it only counts.
  function write(value, bytes) {
    var out = { bytes: bytes, at: 0 };
    type.w(out, value);${crc ? "\n    putAll(out, checksum(bytes, bytes ? out.at : 0));" : ""}
    return out.at;
  }
  function encode(value) {
    var bytes = new Uint8Array(write(value));
    // A getter may give something else the second time.
    checkArgument(write(value, bytes) == bytes.length);
    return ${cobs ? "stuff(bytes)" : "bytes"};
  }
  return {
    encode: encode,
    encodeInto: function (value, target) {
      checkArgument(target instanceof Uint8Array);
      var bytes = encode(value);
      checkArgument(bytes.length <= target.length, "BufferFull", bytes.length);
      target.set(bytes);
      return bytes.length;
    },
    size: function (value) {
      return ${cobs ? "encode(value).length" : "write(value)"};
    },
    decode: function (bytes) {
      checkArgument(bytes instanceof Uint8Array);
      ${decode.join("\n      ")}
    }${cobs || crc ? accumulator : ""}
  };
}`,
  ];
}

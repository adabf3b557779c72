// The accumulator, in two forms: one finds frames by their zeros, and one finds messages by decoding them.
//
// Its state is a stream: `size` bytes of an unfinished message in `buffer`, and that message's offset in `start`.

import type { Pieces } from "./core.js";

const FRAMES: Pieces = [
  `
// Nothing if the input ends first. The size of a frame that is too large goes on past the buffer's.
function nextResult(stream, input) {
  var buffer = stream.buffer;
  while (input.at < input.bytes.length) {
    var octet = input.bytes[input.at++];
    var size = stream.size++;
    if (size < buffer.length) buffer[size] = octet;
    if (!octet || size == buffer.length) {
      var start = stream.start;
      if (!octet) {
        stream.start += stream.size;
        stream.size = 0;
      }
      try {
        check(size != buffer.length, "TooLarge");
        if (size && size < buffer.length) return { ok: true, value: readFrame(stream.type, buffer, true) };
      } catch (error) {
        return refusal(error, start);
      }
    }
  }
}`,

  `
function endStream() {
  var size = this.size;
  var results = size && size <= this.buffer.length ? [refusal(failure("UnexpectedEnd"), this.start)] : [];
  this.start += size;
  this.size = 0;
  return results;
}`,
];

const MESSAGES: Pieces = [
  `
// Without frames nothing shows where the next message starts, so the first error is the last result.
function giveUp(stream, error) {
  stream.hasFailed = true;
  return refusal(error, stream.start);
}`,

  `
// Nothing if the input ends first.
function nextResult(stream, input) {
  var buffer = stream.buffer;
  if (stream.hasFailed) return;
  while (input.at < input.bytes.length && stream.size < buffer.length) buffer[stream.size++] = input.bytes[input.at++];
  if (!stream.size) return;
  var message = cursor(copy(buffer, 0, stream.size));
  try {
    var value = readMessage(stream.type, message);
    check(!message.isUnfit);
    putAll(cursor(buffer), copy(buffer, message.at, stream.size));
    stream.start += message.at;
    stream.size -= message.at;
    return { ok: true, value: value };
  } catch (error) {
    if (error.code != "UnexpectedEnd") return giveUp(stream, error);
    if (input.at < input.bytes.length) return giveUp(stream, failure("TooLarge"));
  }
}`,

  `
function endStream() {
  return this.size && !this.hasFailed ? [giveUp(this, failure("UnexpectedEnd"))] : [];
}`,
];

export function accumulatorPieces(hasFrames: boolean): Pieces {
  return [
    `
function refusal(error, offset) {
  if (!error.code) throw error;
  error.offset = offset;
  return { ok: false, error: error };
}`,

    ...(hasFrames ? FRAMES : MESSAGES),

    `
// Blocks past 16 bytes are those of a build for Linux, whose memory grows.
function freeBlocks() {
  var memory = isEspruino && process.memory();
  return memory && memory.blocksize <= 16 ? memory.free : Infinity;
}`,

    `
// Once the array has taken half of the free memory, more errors are only counted, on the last that it has.
function collect(stream, chunk) {
  var results = [];
  var last, reserve;
  feed.call(stream, chunk, function (result) {
    if (result.ok) results.push(result);
    else if (last && freeBlocks() < reserve) last.skipped = (last.skipped || 0) + 1;
    else {
      if (!last) reserve = freeBlocks() / 2;
      last = result.error;
      results.push(result);
    }
  });
  return results;
}`,

    `
// A callback may feed more, so chunks queue. If it throws, the rest is still read, since a gap could pass for a message.
function feed(chunk, callback) {
  if (typeof callback != "function") return collect(this, chunk);
  var queue = this.queue;
  var thrown = [];
  queue.push(cursor(bytesOf(chunk)));
  while (queue.length) {
    var result = nextResult(this, queue[0]);
    try {
      if (result) callback(result);
      else queue.shift();
    } catch (error) {
      if (!thrown.length) thrown.push(error);
    }
  }
  if (thrown.length) throw thrown[0];
}`,

    `
function accumulator(maxBytes) {
  if (maxBytes === undefined) maxBytes = 256;
  check(typeof maxBytes == "number" && maxBytes > 0 && maxBytes % 1 == 0, "BadSchema");
  var stream = { type: this, queue: [], buffer: new Uint8Array(maxBytes), size: 0, start: 0 };
  return { feed: feed.bind(stream), end: endStream.bind(stream) };
}`,
  ];
}

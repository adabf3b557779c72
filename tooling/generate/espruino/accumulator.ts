// The two accumulators: one that finds frames by their zeros, and one that finds messages by decoding them.

import type { Pieces } from "./core.js";

export const ACCUMULATORS: Pieces = [
  `
function refusal(error, offset) {
  if (!error.code) throw error;
  error.offset = offset;
  return { ok: false, error: error };
}`,

  `
function bufferOf(maxBytes) {
  if (maxBytes === undefined) maxBytes = 256;
  checkArgument(typeof maxBytes == "number" && maxBytes > 0 && maxBytes % 1 == 0, "BadSchema");
  return new Uint8Array(maxBytes);
}`,

  `
function frameAccumulator(type, maxBytes) {
  var buffer = bufferOf(maxBytes);
  // The frame's offset in the stream, and its length so far, which may be past the buffer's.
  var start = 0;
  var length = 0;
  return {
    feed: function (chunk) {
      var bytes = bytesOf(chunk);
      var results = [];
      for (var i = 0; i < bytes.length; i++) {
        if (length < buffer.length) buffer[length] = bytes[i];
        else if (length == buffer.length) results.push(refusal(failure("TooLarge"), start));
        length++;
        if (!bytes[i]) {
          if (length > 1 && length <= buffer.length) {
            try {
              var value = readFrame(type, buffer, true);
              results.push({ ok: true, value: value });
            } catch (error) {
              results.push(refusal(error, start));
            }
          }
          start += length;
          length = 0;
        }
      }
      return results;
    },
    end: function () {
      var results = length && length <= buffer.length ? [refusal(failure("UnexpectedEnd"), start)] : [];
      start += length;
      length = 0;
      return results;
    }
  };
}`,

  `
// Without frames nothing shows where the next message starts, so the first error is the last result.
function messageAccumulator(type, maxBytes) {
  var buffer = bufferOf(maxBytes);
  var start = 0;
  var length = 0;
  var hasFailed = false;
  function giveUp(error) {
    hasFailed = true;
    return refusal(error, start);
  }
  return {
    feed: function (chunk) {
      var bytes = bytesOf(chunk);
      var results = [];
      var i = 0;
      var isWaiting = false;
      while (!hasFailed && (i < bytes.length || (length && !isWaiting))) {
        while (i < bytes.length && length < buffer.length) buffer[length++] = bytes[i++];
        var input = cursor(copy(buffer, 0, length, length));
        try {
          var value = readMessage(type, input);
          checkArgument(!input.isUnfit);
          results.push({ ok: true, value: value });
          buffer = copy(buffer, input.at, length, buffer.length);
          start += input.at;
          length -= input.at;
        } catch (error) {
          isWaiting = error.code == "UnexpectedEnd";
          if (!isWaiting) results.push(giveUp(error));
          else if (i < bytes.length) results.push(giveUp(failure("TooLarge")));
        }
      }
      return results;
    },
    end: function () {
      return length && !hasFailed ? [giveUp(failure("UnexpectedEnd"))] : [];
    }
  };
}`,
];

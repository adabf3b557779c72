// Written by `postcard gen`. Change its source, and not this file.

// A type has w(out, value), which writes, and r(input), which reads.

// For each message. A stack overflow cannot be caught in Espruino, so raise maxDepth with care.
var limits = (exports.limits = { maxDepth: 16, maxEmptyItems: 256 });

function failure(code) {
  var error = new Error(code);
  error.code = code;
  return error;
}

function demand(condition, code, needed) {
  if (!condition) {
    var error = new Error((code = code || "BadValue"));
    error.code = code;
    error.needed = needed;
    throw error;
  }
}

function demandInteger(value, min, max) {
  demand(Math.floor(value) === value && value >= min && value <= max);
}

function cursor(bytes) {
  return { bytes: bytes, at: 0 };
}

// Some bytes, at the start of a new array of the given size.
function copy(bytes, start, end, size) {
  var result = new Uint8Array(size);
  if (end > start) result.set(bytes.subarray(start, end));
  return result;
}

// A cursor without bytes only counts.
function put(out, octet) {
  if (out.bytes) out.bytes[out.at] = octet;
  out.at++;
}

// Espruino does not check bounds.
function take(input) {
  demand(input.at < input.bytes.length, "UnexpectedEnd");
  return input.bytes[input.at++];
}

function bytesOf(data) {
  if (data instanceof Uint8Array) return data;
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  var isText = typeof data == "string";
  demand(isText || Array.isArray(data));
  var bytes = new Uint8Array(data.length);
  for (var i = 0; i < bytes.length; i++) {
    var octet = isText ? data.charCodeAt(i) : data[i];
    demandInteger(octet, 0, 255);
    bytes[i] = octet;
  }
  return bytes;
}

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
}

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
        demand(left > 7 || !(octet >> left), "BadVarint");
        value += (octet & 127) * scale;
        scale *= 128;
      }
      return isNegative ? -1 - value : value;
    }
  };
}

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
}

// Every board is little-endian, as the wire is.
function ieee754(Typed, size) {
  var number = new Typed(1);
  var octets = new Uint8Array(number.buffer);
  return {
    w: function (out, value) {
      demand(typeof value == "number");
      number[0] = value;
      for (var i = 0; i < size; i++) put(out, octets[i]);
    },
    r: function (input) {
      for (var i = 0; i < size; i++) octets[i] = take(input);
      return number[0];
    }
  };
}

function wide(inner) {
  return {
    w: inner.w,
    r: function (input) {
      var value = inner.r(input);
      if (Math.abs(value) > 9007199254740991) input.isUnfit = true;
      return value;
    }
  };
}

var usize = varint(64, 0, 9007199254740991);

var variantIndex = varint(32, 0, 4294967295);

function putAll(out, bytes) {
  var end = out.at + bytes.length;
  if (out.bytes && bytes.length && end <= out.bytes.length) out.bytes.set(bytes, out.at);
  out.at = end;
}

function takeMany(input, count) {
  demand(count <= input.bytes.length - input.at, "UnexpectedEnd");
  input.at += count;
  return copy(input.bytes, input.at - count, input.at, count);
}

function putLength(out, length, max) {
  demand(max === undefined || length <= max, "TooLong");
  usize.w(out, length);
}

function takeLength(input, max) {
  var length = usize.r(input);
  demand(max === undefined || length <= max, "TooLong");
  return length;
}

function byteString(max) {
  return {
    w: function (out, value) {
      demand(value instanceof Uint8Array);
      putLength(out, value.length, max);
      putAll(out, value);
    },
    r: function (input) {
      return takeMany(input, takeLength(input, max));
    }
  };
}

var isEspruino = typeof E != "undefined";

var hasUnicode = !isEspruino || (!!E.isUTF8 && E.isUTF8("\u0100"));

// Fails with the code unless the bytes are strict UTF-8.
function countScalars(bytes, code) {
  var count = 0;
  for (var i = 0; i < bytes.length; count++) {
    var lead = bytes[i++];
    if (lead > 127) {
      var end = i + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
      var min = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
      var max = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
      demand(lead >= 0xc2 && lead <= 0xf4 && end <= bytes.length && bytes[i] >= min && bytes[i] <= max, code);
      while (++i < end) demand(bytes[i] >> 6 == 2, code);
    }
  }
  return count;
}

function toUtf8(text) {
  demand(typeof text == "string");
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
      demand(point < 0xdc00 && low >> 10 == 0x37);
      point = 0x10000 + ((point & 1023) << 10) + (low & 1023);
    }
    demand(point <= 0x10ffff);
    var more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    put(out, more ? ((0xff80 >> more) & 255) | (point >> (6 * more)) : point);
    while (more-- > 0) put(out, 128 | ((point >> (6 * more)) & 63));
  }
  return copy(out.bytes, 0, out.at, out.at);
}

function fromUtf8(bytes) {
  var isAscii = countScalars(bytes, "BadUtf8") == bytes.length;
  var text = "";
  for (var i = 0; i < bytes.length; i++) text += String.fromCharCode(bytes[i]);
  if (isAscii || !hasUnicode) return text;
  return isEspruino ? E.asUTF8(text) : decodeURIComponent(escape(text));
}

function utf8String(max) {
  return {
    w: function (out, value) {
      var bytes = toUtf8(value);
      putLength(out, bytes.length, max);
      putAll(out, bytes);
    },
    r: function (input) {
      return fromUtf8(takeMany(input, takeLength(input, max)));
    }
  };
}

var scalar = {
  w: function (out, value) {
    var bytes = toUtf8(value);
    demand(countScalars(bytes) == 1);
    put(out, bytes.length);
    putAll(out, bytes);
  },
  r: function (input) {
    var length = usize.r(input);
    demand(length <= 4, "BadChar");
    var bytes = takeMany(input, length);
    demand(countScalars(bytes, "BadChar") == 1, "BadChar");
    return fromUtf8(bytes);
  }
};

var unit = {
  w: function (out, value) {
    demand(value === null);
  },
  r: function () {
    return null;
  }
};

function takeFlag(input, code) {
  var octet = take(input);
  demand(octet < 2, code);
  return octet == 1;
}

var bool = {
  w: function (out, value) {
    demand(typeof value == "boolean");
    put(out, +value);
  },
  r: function (input) {
    return takeFlag(input, "BadBool");
  }
};

function option(inner) {
  return {
    w: function (out, value) {
      var isSome = value !== null && value !== undefined;
      put(out, +isSome);
      if (isSome) inner.w(out, value);
    },
    r: function (input) {
      return takeFlag(input, "BadOption") ? inner.r(input) : null;
    }
  };
}

function demandObject(value) {
  demand(value && typeof value == "object" && !Array.isArray(value));
}

function record(names, types) {
  return {
    w: function (out, value) {
      demandObject(value);
      for (var i = 0; i < names.length; i++) types[i].w(out, value[names[i]]);
    },
    r: function (input) {
      var value = {};
      for (var i = 0; i < names.length; i++) value[names[i]] = types[i].r(input);
      return value;
    }
  };
}

function tuple(types) {
  return {
    w: function (out, value) {
      demand(Array.isArray(value) && value.length == types.length);
      for (var i = 0; i < types.length; i++) types[i].w(out, value[i]);
    },
    r: function (input) {
      var value = [];
      for (var i = 0; i < types.length; i++) value.push(types[i].r(input));
      return value;
    }
  };
}

function countEmpty(place) {
  place.empties = (place.empties || 0) + 1;
  demand(place.empties <= limits.maxEmptyItems, "TooLarge");
}

// A seq, or an array if it has a length. It grows as items are read, so a claimed count allocates nothing.
function list(item, options) {
  var Typed = options.typed;
  var fixed = options.count;
  return {
    w: function (out, value) {
      demand(Array.isArray(value) || (Typed && value instanceof Typed));
      var count = value.length;
      if (fixed === undefined) putLength(out, count, options.max);
      else demand(count == fixed);
      for (var i = 0; i < count; i++) {
        var start = out.at;
        item.w(out, value[i]);
        if (out.at == start) countEmpty(out);
      }
    },
    r: function (input) {
      var count = fixed === undefined ? takeLength(input, options.max) : fixed;
      // A number takes a byte at least, so a count past the input fails before it passes the array.
      var value = Typed ? new Typed(Math.min(count, input.bytes.length - input.at)) : [];
      for (var i = 0; i < count; i++) {
        var start = input.at;
        var next = item.r(input);
        value[i] = next;
        if (input.at == start) countEmpty(input);
      }
      return value;
    }
  };
}

// A unit variant's body is null.
function variants(names, bodies) {
  return {
    w: function (out, value) {
      demandObject(value);
      var tag = value.tag;
      var index = typeof tag == "string" ? names.indexOf(tag) : -1;
      variantIndex.w(out, index);
      if (bodies[index]) bodies[index].w(out, value.value);
    },
    r: function (input) {
      var index = variantIndex.r(input);
      demand(index < names.length, "BadEnum");
      return bodies[index] ? { tag: names[index], value: bodies[index].r(input) } : { tag: names[index] };
    }
  };
}

function descend(place) {
  place.depth = (place.depth || 0) + 1;
  demand(place.depth < limits.maxDepth, "TooDeep");
}

function recursive(target) {
  return {
    w: function (out, value) {
      descend(out);
      target().w(out, value);
      out.depth--;
    },
    r: function (input) {
      descend(input);
      var value = target().r(input);
      input.depth--;
      return value;
    }
  };
}

function refusal(error, offset) {
  if (!error.code) throw error;
  error.offset = offset;
  return { ok: false, error: error };
}

function bufferOf(maxBytes) {
  if (maxBytes === undefined) maxBytes = 256;
  demand(typeof maxBytes == "number" && maxBytes > 0 && maxBytes % 1 == 0, "BadSchema");
  return new Uint8Array(maxBytes);
}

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
}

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
}

function unstuff(bytes) {
  demand(bytes.length, "BadEncoding");
  var end = 0;
  while (end < bytes.length && bytes[end]) end++;
  var payload = new Uint8Array(end);
  var length = 0;
  for (var i = 0; i < end; ) {
    var size = bytes[i];
    var next = i + size;
    demand(next <= end, "BadEncoding");
    while (++i < next) payload[length++] = bytes[i];
    if (size < 255 && i < end) length++;
  }
  return copy(payload, 0, length, length);
}

function checksum(bytes, end) {
  var low = -1;
  for (var i = 0; i < end; i++) {
    for (var bit = 0; bit < 8; bit++) {
      var carry = (low ^ (bytes[i] >> bit)) & 1;
      low = (low >>> 1) ^ (carry ? -2097792136 : 0);
    }
  }
  var sum = new Uint8Array([255, 255, 255, 255]);
  for (i = 0; i < 32; i++) {
    var to = i;
    sum[to >> 3] ^= ((low >> i) & 1) << (to & 7);
  }
  return sum;
}

function hasChecksumAt(bytes, at) {
  var sum = checksum(bytes, at);
  for (var i = 0; i < sum.length; i++) if (at < 0 || sum[i] !== bytes[at + i]) return false;
  return true;
}

function readMessage(type, input) {
  var value = type.r(input);
  input.at += 4;
  demand(input.at <= input.bytes.length, "UnexpectedEnd");
  demand(hasChecksumAt(input.bytes, input.at - 4), "BadCrc");
  return value;
}

// In a stream nothing may follow the checksum, since a damaged terminator joins two frames.
function readFrame(type, bytes, isStream) {
  var input = cursor(unstuff(bytes));
  var value;
  try {
    value = readMessage(type, input);
    demand(!isStream || input.at == input.bytes.length, "TrailingBytes");
  } catch (error) {
    throw hasChecksumAt(input.bytes, input.bytes.length - 4) ? error : failure("BadCrc");
  }
  demand(!input.isUnfit);
  return value;
}

function codec(type) {
  // Without bytes it only counts.
  function write(value, bytes) {
    var out = { bytes: bytes, at: 0 };
    type.w(out, value);
    putAll(out, checksum(bytes, bytes ? out.at : 0));
    return out.at;
  }
  function encode(value) {
    var bytes = new Uint8Array(write(value));
    // A getter may give something else the second time.
    demand(write(value, bytes) == bytes.length);
    return stuff(bytes);
  }
  return {
    encode: encode,
    encodeInto: function (value, target) {
      demand(target instanceof Uint8Array);
      var bytes = encode(value);
      demand(bytes.length <= target.length, "BufferFull", bytes.length);
      target.set(bytes);
      return bytes.length;
    },
    size: function (value) {
      return encode(value).length;
    },
    decode: function (bytes) {
      demand(bytes instanceof Uint8Array);
      return readFrame(type, bytes);
    },
    accumulator: function (maxBytes) {
      return frameAccumulator(type, maxBytes);
    }
  };
}

var u32Type = varint(32, 0, 4294967295);
var u16Type = varint(16, 0, 65535);
var i16Type = varint(16, -32768, 32767);
var u8Type = oneByte(0, 255);
var f32Type = ieee754(Float32Array, 4);
var i64Type = wide(varint(64, -9007199254740991, 9007199254740991));
var u128Type = wide(varint(128, 0, 9007199254740991));
var u16beType = fixint(2, 0, 65535, true);
var string8Type = utf8String(8);
var bytesType = byteString();
var i8Type = oneByte(-128, 127);

var MarkerType = unit;

var IdType = u32Type;

var ModeType = variants(["Idle", "Run", "Move", "Fault"], [null, u16Type, tuple([i16Type, i16Type]), record(["code"], [u8Type])]);

/** Its key describes `two_words`, and serde sends `twoWords`. */
var RenamedType = record(["twoWords"], [u8Type]);

var ReadingType = record([
  "id",
  "marker",
  "on",
  "letter",
  "celsius",
  "wide",
  "port",
  "mode",
  "label",
  "data",
  "axes",
  "samples",
  "counts",
  "outcome"
], [
  IdType,
  MarkerType,
  bool,
  scalar,
  f32Type,
  tuple([i64Type, u128Type]),
  u16beType,
  ModeType,
  option(string8Type),
  bytesType,
  list(i8Type, { count: 2 }),
  list(i16Type, { max: 4 }),
  list(tuple([u8Type, u16Type]), {}),
  variants(["Ok", "Err"], [u8Type, RenamedType])
]);

var TreeType = record(["value", "children"], [u8Type, list(recursive(function () { return TreeType; }), {})]);

exports.Marker = codec(MarkerType);
exports.Id = codec(IdType);
exports.Mode = codec(ModeType);
exports.Renamed = codec(RenamedType);
exports.Reading = codec(ReadingType);
exports.Tree = codec(TreeType);

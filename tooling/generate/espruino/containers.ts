// The kinds that are made of other types, and the two types that hold no number or text.

import type { Pieces } from "./core.js";

export const CONTAINERS: Pieces = [
  `
var unit = {
  w: function (out, value) {
    check(value === null);
  },
  r: function () {
    return null;
  }
};`,

  `
function takeFlag(input, code) {
  var octet = take(input);
  check(octet < 2, code);
  return octet == 1;
}`,

  `
var bool = {
  w: function (out, value) {
    check(typeof value == "boolean");
    put(out, +value);
  },
  r: function (input) {
    return takeFlag(input, "BadBool");
  }
};`,

  `
var option = {
  w: function (out, value) {
    var isSome = value !== null && value !== undefined;
    put(out, +isSome);
    if (isSome) this.of.w(out, value);
  },
  r: function (input) {
    return takeFlag(input, "BadOption") ? this.of.r(input) : null;
  }
};`,

  `
function checkObject(value) {
  check(value && typeof value == "object" && !Array.isArray(value));
}`,

  `
var boxed = {
  w: function (out, value) {
    checkObject(value);
    check("some" in value);
    this.of.w(out, value.some);
  },
  r: function (input) {
    return { some: this.of.r(input) };
  }
};`,

  `
// "of" has each field's name and then its type. Every object inherits methods, such as Espruino's
// "on" and "emit". To find one of those is to find no field.
var record = {
  w: function (out, value) {
    checkObject(value);
    var parts = this.of;
    for (var i = 0; i < parts.length; i += 2) {
      var field = value[parts[i]];
      if (typeof field == "function" && Object.keys(value).indexOf(parts[i]) < 0) field = undefined;
      parts[i + 1].w(out, field);
    }
  },
  r: function (input) {
    var parts = this.of;
    var value = {};
    for (var i = 0; i < parts.length; i += 2) value[parts[i]] = parts[i + 1].r(input);
    return value;
  }
};`,

  `
var tuple = {
  w: function (out, value) {
    var parts = this.of;
    check(Array.isArray(value) && value.length == parts.length);
    for (var i = 0; i < parts.length; i++) parts[i].w(out, value[i]);
  },
  r: function (input) {
    var value = [];
    for (var i = 0; i < this.of.length; i++) value.push(this.of[i].r(input));
    return value;
  }
};`,

  `
function countEmpty(place) {
  place.empties = (place.empties || 0) + 1;
  check(place.empties <= limits.maxEmptyItems, "TooLarge");
}`,

  `
// A seq, or an array if it has a size. It grows as items are read, so a claimed count allocates nothing.
var list = {
  w: function (out, value) {
    check(Array.isArray(value) || (this.View && value instanceof this.View));
    var count = value.length;
    if (this.size === undefined) putLength(out, count, this.max);
    else check(count == this.size);
    for (var i = 0; i < count; i++) {
      var start = out.at;
      this.of.w(out, value[i]);
      if (out.at == start) countEmpty(out);
    }
  },
  r: function (input) {
    var count = this.size === undefined ? takeLength(input, this.max) : this.size;
    // A number takes a byte at least, so a count past the input fails before it passes the array.
    var value = this.View ? new this.View(Math.min(count, input.bytes.length - input.at)) : [];
    for (var i = 0; i < count; i++) {
      var start = input.at;
      var next = this.of.r(input);
      value[i] = next;
      if (input.at == start) countEmpty(input);
    }
    return value;
  }
};`,

  `
var asObject = {
  w: function (out, value) {
    checkObject(value);
    var entries = Object.keys(value).map(function (key) {
      return [key, value[key]];
    });
    this.of.w(out, entries);
  },
  r: function (input) {
    var value = {};
    this.of.r(input).forEach(function (pair) {
      // Espruino looks for built-in names up to a NUL. So assigning to "on\\0x" would set "on",
      // and nothing can make an own property of this one.
      if (pair[0].split("\\0")[0] == "__proto__") input.isUnfit = true;
      else Object.defineProperty(value, pair[0], { value: pair[1], writable: true, enumerable: true, configurable: true });
    });
    return value;
  }
};`,

  `
var asName = {
  w: function (out, value) {
    check(typeof value == "string");
    u32.w(out, this.of.indexOf(value));
  },
  r: function (input) {
    var index = u32.r(input);
    check(index < this.of.length, "BadEnum");
    return this.of[index];
  }
};`,

  `
// "of" has each variant's name and then its body, which is null for a unit variant.
var variants = {
  w: function (out, value) {
    checkObject(value);
    var tag = value.tag;
    var at = typeof tag == "string" ? this.of.indexOf(tag) : -1;
    u32.w(out, at / 2);
    var body = this.of[at + 1];
    if (body) body.w(out, value.value);
  },
  r: function (input) {
    var at = u32.r(input) * 2;
    check(at < this.of.length, "BadEnum");
    var value = { tag: this.of[at] };
    var body = this.of[at + 1];
    if (body) value.value = body.r(input);
    return value;
  }
};`,

  `
// An enum that reads an unknown index as one of its variants.
var orOther = {
  w: function (out, value) {
    this.of.w(out, value);
  },
  r: function (input) {
    var start = input.at;
    if (u32.r(input) >= this.count) return this.isBare ? this.other : { tag: this.other };
    input.at = start;
    return this.of.r(input);
  }
};`,

  `
function descend(place) {
  place.depth = (place.depth || 0) + 1;
  check(place.depth < limits.maxDepth, "TooDeep");
}`,

  `
var recursive = {
  w: function (out, value) {
    descend(out);
    this.target().w(out, value);
    out.depth--;
  },
  r: function (input) {
    descend(input);
    var value = this.target().r(input);
    input.depth--;
    return value;
  }
};`,
];

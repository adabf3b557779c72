// The types that are made of other types, and the two that hold no number or text.

import type { Pieces } from "./core.js";

export const CONTAINERS: Pieces = [
  `
var unit = {
  w: function (out, value) {
    checkArgument(value === null);
  },
  r: function () {
    return null;
  }
};`,

  `
function takeFlag(input, code) {
  var octet = take(input);
  checkArgument(octet < 2, code);
  return octet == 1;
}`,

  `
var bool = {
  w: function (out, value) {
    checkArgument(typeof value == "boolean");
    put(out, +value);
  },
  r: function (input) {
    return takeFlag(input, "BadBool");
  }
};`,

  `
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
}`,

  `
function demandObject(value) {
  checkArgument(value && typeof value == "object" && !Array.isArray(value));
}`,

  `
function boxed(inner) {
  return {
    w: function (out, value) {
      demandObject(value);
      checkArgument("some" in value);
      inner.w(out, value.some);
    },
    r: function (input) {
      return { some: inner.r(input) };
    }
  };
}`,

  `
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
}`,

  `
// For a field named like a method of every object: to find the method is to find no field.
function notInherited(inner) {
  return {
    w: function (out, value) {
      inner.w(out, typeof value == "function" ? undefined : value);
    },
    r: function (input) {
      return inner.r(input);
    }
  };
}`,

  `
function tuple(types) {
  return {
    w: function (out, value) {
      checkArgument(Array.isArray(value) && value.length == types.length);
      for (var i = 0; i < types.length; i++) types[i].w(out, value[i]);
    },
    r: function (input) {
      var value = [];
      for (var i = 0; i < types.length; i++) value.push(types[i].r(input));
      return value;
    }
  };
}`,

  `
function countEmpty(place) {
  place.empties = (place.empties || 0) + 1;
  checkArgument(place.empties <= limits.maxEmptyItems, "TooLarge");
}`,

  `
// A seq, or an array if it has a length. It grows as items are read, so a claimed count allocates nothing.
function list(item, options) {
  var Typed = options.typed;
  var fixed = options.count;
  return {
    w: function (out, value) {
      checkArgument(Array.isArray(value) || (Typed && value instanceof Typed));
      var count = value.length;
      if (fixed === undefined) putLength(out, count, options.max);
      else checkArgument(count == fixed);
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
}`,

  `
function asObject(pairs) {
  return {
    w: function (out, value) {
      demandObject(value);
      var entries = Object.keys(value).map(function (key) {
        return [key, value[key]];
      });
      pairs.w(out, entries);
    },
    r: function (input) {
      var value = {};
      pairs.r(input).forEach(function (pair) {
        // Espruino has no way to make this an own property.
        if (pair[0] == "__proto__") input.isUnfit = true;
        else value[pair[0]] = pair[1];
      });
      return value;
    }
  };
}`,

  `
function asName(names) {
  return {
    w: function (out, value) {
      checkArgument(typeof value == "string");
      variantIndex.w(out, names.indexOf(value));
    },
    r: function (input) {
      var index = variantIndex.r(input);
      checkArgument(index < names.length, "BadEnum");
      return names[index];
    }
  };
}`,

  `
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
      checkArgument(index < names.length, "BadEnum");
      return bodies[index] ? { tag: names[index], value: bodies[index].r(input) } : { tag: names[index] };
    }
  };
}`,

  `
// An enum that reads an unknown index as one of its variants.
function orOther(type, count, name, isBare) {
  return {
    w: type.w,
    r: function (input) {
      var start = input.at;
      if (variantIndex.r(input) >= count) return isBare ? name : { tag: name };
      input.at = start;
      return type.r(input);
    }
  };
}`,

  `
function descend(place) {
  place.depth = (place.depth || 0) + 1;
  checkArgument(place.depth < limits.maxDepth, "TooDeep");
}`,

  `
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
}`,
];

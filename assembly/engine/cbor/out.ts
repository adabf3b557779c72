// CBOR's heads for the engine to write, in the forms of ciborium or of minicbor-serde. `../self-describing/index.ts`
// has the rules.

import { halved, narrowed } from "../../cbor/floats";
import { MAX_OWN, Major, Marker, majorOf, markerOf, widthOf } from "../../cbor/format";
import { KnownTag } from "../../cbor/tags";
import { Kind } from "../../wire/kind";
import { has } from "../program";
import { FormatFlag } from "../self-describing/abi";
import { putMarked } from "../self-describing/output";
import { asFloat, putText, TEXT_SIZE } from "./time";

@unmanaged
export class CborOut {
  nil(at: usize): usize {
    store<u8>(at, Marker.Null);
    return at + 1;
  }

  bool(at: usize, value: bool): usize {
    store<u8>(at, Marker.False + i32(value));
    return at + 1;
  }

  unit(program: usize, at: usize, _isStruct: bool): usize {
    return has(program, FormatFlag.Minicbor) ? putHead(at, Major.Array, 0) : this.nil(at);
  }

  simple(at: usize, value: u8): usize {
    return putHead(at, Major.Simple, value);
  }

  tag(at: usize, number: u64): usize {
    return putHead(at, Major.Tag, number);
  }

  integer(at: usize, value: u64, isNegative: bool): usize {
    return inline.always(putHead(at, i32(isNegative) * Major.Negative, value ^ -u64(isNegative)));
  }

  huge(at: usize, argument: u64): usize {
    return putHead(at, Major.Negative, argument);
  }

  fixedInteger(at: usize, value: u64, size: u32, signed: bool): usize {
    const isNegative = signed && i64(value) < 0;
    return putMarked(at, i32(isNegative) * Major.Negative + MAX_OWN + 1 + ctz(size), value ^ -u64(isNegative), size);
  }

  wideInteger(_program: usize, at: usize, slot: usize, signed: bool): usize {
    const isNegative = signed && load<i64>(slot, 8) < 0;
    const low = load<u64>(slot) ^ -u64(isNegative);
    const high = load<u64>(slot, 8) ^ -u64(isNegative);
    if (!high) return putHead(at, i32(isNegative) * Major.Negative, low);
    const width = 8 - u32(clz(high) >> 3);
    const rest = putMarked(this.tag(at, KnownTag.Bignum + i32(isNegative)), Major.Bytes + 8 + width, high, width);
    store<u64>(rest, bswap<u64>(low));
    return rest + 8;
  }

  float32(program: usize, at: usize, bits: u32): usize {
    const half = has(program, FormatFlag.SmallFloats) ? inline.always(halved(bits)) : -1;
    return half < 0 ? inline.always(putMarked(at, Marker.Float32, bits, 4)) : putMarked(at, Marker.Float16, half, 2);
  }

  float64(program: usize, at: usize, bits: u64): usize {
    const narrow = has(program, FormatFlag.SmallFloats) ? inline.always(narrowed(bits)) : -1;
    return narrow < 0 ? inline.always(putMarked(at, Marker.Float64, bits, 8)) : this.float32(program, at, u32(narrow));
  }

  head(_program: usize, at: usize, kind: Kind, count: u32): usize {
    const major = inline.always(majorOf(kind));
    // Most are short, so here a branch wins.
    if (count > MAX_OWN) return putHead(at, major, count);
    store<u8>(at, major + count);
    return at + 1;
  }

  /** Seconds where they lose nothing, and otherwise text. */
  time(program: usize, at: usize, seconds: i64, nanoseconds: u32): usize {
    if (!nanoseconds) return this.integer(this.tag(at, KnownTag.EpochTime), seconds, seconds < 0);
    const value = asFloat(seconds, nanoseconds);
    if (!F64.isNaN(value)) return this.float64(program, this.tag(at, KnownTag.EpochTime), reinterpret<u64>(value));
    const text = putHead(this.tag(at, KnownTag.TextTime), Major.String, TEXT_SIZE);
    return putText(text, seconds, nanoseconds) ? text + TEXT_SIZE : 0;
  }
}

function putHead(at: usize, major: Major, argument: u64): usize {
  const marker = inline.always(markerOf(major, argument));
  const width = inline.always(widthOf(marker));
  return inline.always(putMarked(at, marker, argument, width));
}

// A format's `Out` writes heads at an address, and returns the next. For speed, it checks no bounds and may
// store past what it reports, so an encoder keeps `MARGIN` bytes of room ahead of it.

import { Kind } from "../../wire/kind";
import { scalarBytes, scalarSize } from "../../wire/utf8";
import { Register } from "../abi";
import { copy, copyReversed, reserve } from "../memory";
import { has } from "../program";
import { FormatFlag } from "./abi";
import { Name } from "./names";

/** A fixint of 128 bits is the longest value that has no length. */
export const MARGIN: usize = 64;

export function writer<Out>(): Out {
  return changetype<Out>(0);
}

export function hasRoom(at: usize, length: u64): bool {
  return inline.always(reserve(u64(at) + length + MARGIN));
}

/** A string or bytes, for which there must be room. */
export function putSpan<Out>(program: usize, at: usize, kind: Kind, start: usize, length: u32): usize {
  const body = inline.always(writer<Out>().head(program, at, kind, length));
  inline.always(copy(body, start, length));
  return body + length;
}

export function putName<Out>(program: usize, at: usize, name: Name): usize {
  const text = name.text;
  const length = name.length;
  if (name.kind === Kind.String) return inline.always(putSpan<Out>(program, at, Kind.String, text, length));
  return writer<Out>().integer(at, load<u64>(text), name.kind === Kind.Negative);
}

export function putUnit<Out>(program: usize, at: usize, isStruct: bool): usize {
  if (isDefined(writer<Out>().unit)) return writer<Out>().unit(program, at, isStruct);
  else return isStruct ? writer<Out>().head(program, at, Kind.Array, 0) : writer<Out>().nil(at);
}

export function putChar<Out>(program: usize, at: usize, scalar: u32): usize {
  if (has(program, FormatFlag.Minicbor)) return writer<Out>().integer(at, scalar, false);
  const body = writer<Out>().head(program, at, Kind.String, scalarSize(scalar));
  store<u32>(body, scalarBytes(scalar));
  return body + scalarSize(scalar);
}

/** An integer of 128 bits. Where the format has none, one that 64 bits do not hold is sixteen bytes. */
export function putWide<Out>(program: usize, at: usize, slot: usize, signed: bool): usize {
  const out = writer<Out>();
  if (isDefined(out.wideInteger)) {
    return out.wideInteger(program, at, slot, signed);
  } else {
    const low = load<i64>(slot);
    const high = load<i64>(slot, 8);
    return !high || (signed && high === -1 && low < 0)
      ? out.integer(at, low, high < 0)
      : putSixteen<Out>(program, at, slot);
  }
}

/** An integer of 128 bits as big-endian bytes. */
export function putSixteen<Out>(program: usize, at: usize, slot: usize): usize {
  const body = writer<Out>().head(program, at, Kind.Bytes, 16);
  copyReversed(body, slot, 16);
  return body + 16;
}

/** A marker, and then the low `width` bytes of an argument, big-endian. */
export function putMarked(at: usize, marker: u32, argument: u64, width: u32): usize {
  store<u8>(at, marker);
  store<u64>(at, inline.always(bswap<u64>(argument << (64 - 8 * width))), 1);
  return at + 1 + width;
}

/** Whether an f64 is to be written as an f32. */
export function isNarrow(program: usize, bits: u64): bool {
  return has(program, FormatFlag.SmallFloats) && reinterpret<u64>(f64(f32(reinterpret<f64>(bits)))) === bits;
}

/** The size of an integer, or of the head of a string, bytes, an array or a map. It is measured on the stack. */
export function sizeOfHead<Out>(program: usize, kind: Kind, argument: f64): usize {
  const out = writer<Out>();
  const at = usize(Register.Stack);
  return (
    (kind === Kind.Unsigned
      ? out.integer(at, i64(argument), argument < 0)
      : out.head(program, at, kind, u32(argument))) - at
  );
}

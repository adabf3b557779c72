// A format's `Out` writes heads at an address, and returns the next. For speed, it checks no bounds and may
// store past what it reports, so an encoder keeps `MARGIN` bytes of room ahead of it.

import { Kind } from "../../msgpack/kind";
import { Register } from "../abi";
import { copy, reserve } from "../memory";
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

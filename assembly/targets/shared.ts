// The exports that are the same in the engine of every wire. A module cannot export a generic function, so each
// target spells out those that depend on its wire.

import { reserve as reserveBytes } from "../engine/memory";
import { maxMessageSize as maxMessageBytes } from "../engine/send";

export { prepare } from "../engine/program";
export { offsetInFrame } from "../engine/receive";

/** The first address that the host may use. */
export function heapBase(): usize {
  return (__heap_base + 15) & ~15;
}

// Sizes that may pass 32 bits cross the boundary as doubles, which JavaScript takes for free.

export function reserve(end: f64): bool {
  return reserveBytes(u64(end));
}

export function maxMessageSize(program: usize, payload: f64): f64 {
  return f64(maxMessageBytes(program, u64(payload)));
}

// postcard.wasm: the engine that the bindings drive. `../engine/abi.ts` describes its memory.

import { reserve as reserveBytes } from "../engine/memory";
import { maxMessageSize as maxMessageBytes } from "../engine/send";

export { prepare } from "../engine/program";
export { decode, decodeMany, offsetInFrame, scan } from "../engine/receive";
export { encode } from "../engine/send";
export { varintSize } from "../wire/varint";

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

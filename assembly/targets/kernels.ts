// The kernels that are too short to be worth a call. This module is never run: the build takes each
// function's code out of it, and the emitter copies that into place. So none may call a function.

import { putVarint, takeVarint } from "../engine/postcard/kernels/varints";

export { chargeEmpty } from "../engine/control";
export { copy, hasRoom } from "../engine/memory";
export { putShortString, takeShortString } from "../engine/postcard/kernels/strings";
export { putIndex, takeIndex } from "../engine/postcard/kernels/varints";

export function takeVarint16(at: usize, slot: usize, signed: u32): usize {
  return inline.always(takeVarint(at, slot, 2, signed));
}

export function takeVarint32(at: usize, slot: usize, signed: u32): usize {
  return inline.always(takeVarint(at, slot, 4, signed));
}

export function takeVarint64(at: usize, slot: usize, signed: u32): usize {
  return inline.always(takeVarint(at, slot, 8, signed));
}

export function putVarint16(at: usize, slot: usize, signed: u32): usize {
  return inline.always(putVarint(at, slot, 2, signed));
}

export function putVarint32(at: usize, slot: usize, signed: u32): usize {
  return inline.always(putVarint(at, slot, 4, signed));
}

export function putVarint64(at: usize, slot: usize, signed: u32): usize {
  return inline.always(putVarint(at, slot, 8, signed));
}

// The host's part of the memory. It follows the module's own few variables, and is what asconfig.json
// reserves as `stackSize`, since no code here uses a stack in memory.
//
// WAMR only shrinks a module's memory if that never asks for its size. So every address is checked
// against this buffer, and nothing outside it is ever touched on the host's behalf.

const START: usize = 96;
const END: usize = 4096;

export function buffer(): usize {
  return START;
}

export function capacity(): usize {
  return END - START;
}

export function isInside(start: usize, length: usize): bool {
  return start >= START && start <= END && length <= END - start;
}

/** Whether `bits` is 8, 16, 32 and so on, up to `most`. */
export function isWidth(bits: u32, most: u32): bool {
  return popcnt(bits) === 1 && bits >= 8 && bits <= most;
}

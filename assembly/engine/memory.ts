import { Header, MAX_UNCHECKED, Register } from "./abi";
import { grown } from "./host";

/** Fast paths load and store 16 bytes at a time, so each region has this much spare after it. */
export const SLACK: usize = 32;

/** The stack lies between the registers and the static data: `memoryBase` in asconfig.json. */
export const STACK_END: usize = ASC_MEMORY_BASE;

/** Addresses stay positive as JavaScript reads them. */
const MAX_PAGES: u64 = 32767;

export function get(register: Register): usize {
  return load<usize>(register);
}

export function set(register: Register, value: usize): void {
  store<usize>(register, value);
}

export function header(program: usize, field: Header): u32 {
  return load<u32>(program + field);
}

/** The last address at which `SLACK` bytes can be written without growing the memory. */
export function roomEnd(): usize {
  return (usize(memory.size()) << 16) - SLACK;
}

/** Whether emitted code may go on from this tape address until its next check. */
export function hasRoom(tape: usize): bool {
  return tape + MAX_UNCHECKED <= inline.always(roomEnd());
}

/** Grows the memory until `hasRoom` holds. */
export function makeRoom(tape: usize): bool {
  return reserve(tape + MAX_UNCHECKED);
}

/** Grows the memory, by half at least, until `roomEnd` reaches `end`. */
export function reserve(end: u64): bool {
  return end <= roomEnd() || grow(end);
}

function grow(end: u64): bool {
  const have = u64(memory.size());
  const need = ((end + SLACK) >> 16) + 1;
  if (need > MAX_PAGES) return false;
  const generous = min(max(need, have + (have >> 1)), MAX_PAGES);
  if (memory.grow(i32(generous - have)) < 0 && memory.grow(i32(need - have)) < 0) return false;
  grown();
  return true;
}

/** Copies between regions, and may write into the slack. `memory.copy` would be a call, and a costly one. */
export function copy(to: usize, from: usize, length: usize): void {
  let index: usize = 0;
  do {
    v128.store(to + index, v128.load(from + index));
    index += 16;
  } while (index < length);
}

export function copyReversed(to: usize, from: usize, length: usize): void {
  for (let index: usize = 0; index < length; index++) store<u8>(to + index, load<u8>(from + length - 1 - index));
}

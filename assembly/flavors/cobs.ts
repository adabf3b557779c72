// Consistent Overhead Byte Stuffing. A frame is a chain of blocks and then one zero. A block is a
// code byte n and n - 1 bytes that are not zero; it stands for those bytes and a zero. The last
// block of a frame and any full block (code 255) stand for their bytes alone.

import { Reader } from "../wire/reader";
import { Status } from "../wire/status";

const FULL: usize = 255;

/** Stuffs bytes into the storage flavor beneath it. */
@unmanaged
export class Cobs<Storage> {
  storage: Storage;
  /** The index of the open block's code byte, which is patched in when the block closes. */
  code: usize;

  @inline
  static around<Storage>(storage: Storage): Cobs<Storage> {
    const cobs = changetype<Cobs<Storage>>(memory.data(offsetof<Cobs<Storage>>(), 4));
    cobs.storage = storage;
    cobs.code = storage.length;
    storage.push(0); // If this does not fit, nor will the next byte, and that is reported.
    return cobs;
  }

  push(byte: u8): bool {
    if (byte) {
      if (!this.storage.push(byte)) return false;
      // As in the Rust crate, a full block closes at once, even if no byte follows it.
      if (this.storage.length - this.code < FULL) return true;
    }
    return this.closeBlock();
  }

  extend(start: usize, length: usize): bool {
    for (let index: usize = 0; index < length; index++) {
      if (!this.push(load<u8>(start + index))) return false;
    }
    return true;
  }

  finish(): bool {
    return this.closeBlock() && this.storage.finish();
  }

  /** The zero that this pushes holds the next code byte's place, or ends the frame. */
  private closeBlock(): bool {
    const storage = this.storage;
    storage.patch(this.code, u8(storage.length - this.code));
    this.code = storage.length;
    return storage.push(0);
  }
}

/** The most bytes that a frame of `payload` bytes takes, with its terminator. */
export function maxFrameSize(payload: u64): u64 {
  return payload + payload / (FULL - 1) + 2;
}

/** How far into its frame the byte at `address` of a payload lies: each full block before it adds a code byte. */
export function stuffedOffset(payload: usize, address: usize): usize {
  let offset = address - payload + 1;
  for (let at = payload, run: usize = 0; at < address; at++) {
    if (!load<u8>(at)) run = 0;
    else offset += usize(++run % (FULL - 1) === 0);
  }
  return offset;
}

/** The address of the first zero, or `end`. */
export function findZero(start: usize, end: usize): usize {
  let at = start;
  if (ASC_FEATURE_SIMD) {
    for (; end - at >= 16; at += 16) {
      const zeros = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(0)));
      if (zeros) return at + ctz(zeros);
    }
  }
  while (at < end && load<u8>(at)) at++;
  return at;
}

/**
 * Unstuffs the bytes before a frame's terminator in place, and returns the payload's length, or -1
 * if a code byte points past `end`. The bytes must hold no zero.
 *
 * The payload starts at `start + 1`. There each code byte lies where its zero belongs, so nothing
 * moves until a full block has passed.
 */
export function unstuff(start: usize, end: usize): isize {
  let to = start + 1;
  let previous = FULL;
  for (let at = start; at < end; at += previous) {
    const code = usize(load<u8>(at));
    if (code > end - at) return -1;
    if (previous !== FULL) store<u8>(to++, 0);
    for (let index: usize = 1; to !== at + 1 && index < code; index++) store<u8>(to + index - 1, load<u8>(at + index));
    to += code - 1;
    previous = code;
  }
  return to - start - 1;
}

/**
 * Unstuffs the frame at the front of a reader where it lies, and narrows the reader to its payload.
 * Returns the address after the frame. Its terminator is optional, as in the Rust crate.
 */
export function openFrame(reader: Reader): usize {
  const start = reader.cursor;
  const end = reader.end;
  const zero = findZero(start, end);
  const length: isize = start === end ? -1 : unstuff(start, zero);
  if (length < 0) reader.fail(Status.BadEncoding);
  else reader.reset(start + 1, length);
  return min(zero + 1, end);
}

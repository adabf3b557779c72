import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { openFrame } from "./cobs";

/** Gathers COBS frames, a byte at a time, in a buffer that the caller owns. */
@unmanaged
export class Accumulator {
  /** The last frame, still stuffed and without its terminator. It lasts until the next byte is pushed. */
  start: usize;
  length: usize;
  /** `TooLarge` if the last frame did not fit. Its tail was dropped, and is never taken for a frame. */
  status: Status;
  private capacity: usize;
  /** The bytes of the unfinished frame. It stops at one more than fits. */
  private filled: usize;

  /** An accumulator in static memory. Each call site has one of its own. */
  @inline
  static over(start: usize, capacity: usize): Accumulator {
    const accumulator = changetype<Accumulator>(memory.data(offsetof<Accumulator>(), 4));
    accumulator.start = start;
    accumulator.capacity = capacity;
    accumulator.filled = 0;
    return accumulator;
  }

  /** Returns whether this byte ended a frame. Spare zeros end none. */
  push(byte: u8): bool {
    const filled = this.filled;
    if (byte) {
      if (filled < this.capacity) store<u8>(this.start + filled, byte);
      if (filled <= this.capacity) this.filled++;
      return false;
    }
    this.status = filled > this.capacity ? Status.TooLarge : Status.Ok;
    this.length = filled > this.capacity ? 0 : filled;
    this.filled = 0;
    return filled > 0;
  }

  /** Unstuffs the last frame, and gives a reader of its payload. That has failed already if the frame is bad. */
  open(): Reader {
    const reader = Reader.over(this.start, this.length);
    reader.status = this.status;
    openFrame(reader);
    return reader;
  }
}

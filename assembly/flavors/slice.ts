/** Stores bytes in a buffer that the caller owns. */
@unmanaged
export class Slice {
  start: usize;
  capacity: usize;
  /** The bytes stored so far. */
  length: usize;

  @inline
  static over(start: usize, capacity: usize): Slice {
    const slice = changetype<Slice>(memory.data(offsetof<Slice>(), 4));
    slice.start = start;
    slice.capacity = capacity;
    slice.length = 0;
    return slice;
  }

  push(byte: u8): bool {
    if (this.length === this.capacity) return false;
    store<u8>(this.start + this.length++, byte);
    return true;
  }

  extend(start: usize, length: usize): bool {
    if (length > this.capacity - this.length) return false;
    memory.copy(this.start + this.length, start, length);
    this.length += length;
    return true;
  }

  finish(): bool {
    return true;
  }

  /** Replaces a byte that is already stored. */
  patch(index: usize, byte: u8): void {
    if (index < this.length) store<u8>(this.start + index, byte);
  }
}

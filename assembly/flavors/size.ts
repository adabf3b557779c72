/** Counts bytes and stores none. */
@unmanaged
export class Size {
  length: usize;

  @inline
  static zero(): Size {
    const size = changetype<Size>(memory.data(offsetof<Size>(), 4));
    size.length = 0;
    return size;
  }

  push(_byte: u8): bool {
    return this.extend(0, 1);
  }

  extend(_start: usize, length: usize): bool {
    if (length > ~this.length) return false;
    this.length += length;
    return true;
  }

  finish(): bool {
    return true;
  }

  patch(_index: usize, _byte: u8): void {
    // Nothing was stored.
  }
}

import { Status } from "./status";
import { isUtf8, scalarAt, scalarSize } from "./utf8";
import { unzigzag, unzigzagHigh, unzigzagLow } from "./varint";

/**
 * Takes postcard values from the front of a slice.
 *
 * The first failure stays in `status` and every later read gives zero, so a caller reads a whole
 * message and checks once.
 */
@unmanaged
export class Reader {
  /** The next byte to read. */
  cursor: usize;
  end: usize;
  status: Status;
  /** The upper half of the last 128-bit value. */
  high: u64;

  /** A reader in static memory. Each call site has one of its own. */
  @inline
  static over(start: usize, length: usize): Reader {
    return changetype<Reader>(memory.data(offsetof<Reader>(), 8)).reset(start, length);
  }

  reset(start: usize, length: usize): Reader {
    this.cursor = start;
    this.end = start + length;
    this.status = Status.Ok;
    return this;
  }

  get remaining(): usize {
    return this.end - this.cursor;
  }

  /** Records a failure, unless there is one already, and returns the zero that failed reads give. */
  fail(status: Status): u32 {
    if (this.status === Status.Ok) this.status = status;
    this.end = this.cursor;
    return 0;
  }

  /** Steps over `count` bytes, if they are there. */
  skip(count: usize): bool {
    if (count > this.remaining) return bool(this.fail(Status.UnexpectedEnd));
    this.cursor += count;
    return true;
  }

  u8(): u8 {
    return this.skip(1) ? load<u8>(this.cursor - 1) : 0;
  }

  i8(): i8 {
    return i8(this.u8());
  }

  bool(): bool {
    return this.flag(Status.BadBool);
  }

  /** Whether a value follows. */
  option(): bool {
    return this.flag(Status.BadOption);
  }

  /** A varint of 16, 32, 64 or 128 bits. Padding is accepted within the width's byte limit. */
  unsigned(bits: u32): u64 {
    let low: u64 = 0;
    this.high = 0;
    let byte: u32 = 0x80;
    for (let shift: u32 = 0; byte >= 0x80; shift += 7) {
      byte = this.u8();
      // In the last byte that the width allows, the continuation bit is one bit too many as well.
      if (bits - shift < 7 && byte >> (bits - shift)) this.fail(Status.BadVarint);
      if (this.status !== Status.Ok) {
        this.high = 0;
        return 0;
      }
      const group = u64(byte & 0x7f);
      if (shift < 64) low |= group << shift;
      else this.high |= group << (shift - 64);
      if (shift === 63) this.high = group >> 1;
    }
    return low;
  }

  /** A zigzag varint of 16, 32 or 64 bits. */
  signed(bits: u32): i64 {
    return unzigzag(this.unsigned(bits));
  }

  u16(): u16 {
    return u16(this.unsigned(16));
  }

  i16(): i16 {
    return i16(this.signed(16));
  }

  u32(): u32 {
    return u32(this.unsigned(32));
  }

  i32(): i32 {
    return i32(this.signed(32));
  }

  u64(): u64 {
    return this.unsigned(64);
  }

  i64(): i64 {
    return this.signed(64);
  }

  /** The lower half. The upper one is then in `high`. */
  u128(): u64 {
    return this.unsigned(128);
  }

  /** The lower half. The upper one is then in `high`. */
  i128(): u64 {
    const low = this.unsigned(128);
    const high = this.high;
    this.high = unzigzagHigh(low, high);
    return unzigzagLow(low, high);
  }

  /** An integer of `size` raw bytes, up to eight. A 128-bit one is two of these. */
  fixint(size: u32, bigEndian: bool): u64 {
    let value: u64 = 0;
    if (this.skip(size)) {
      for (let index: u32 = 0; index < size; index++) {
        value = (value << 8) | load<u8>(this.cursor - (bigEndian ? size - index : index + 1));
      }
    }
    return value;
  }

  f32(): f32 {
    return reinterpret<f32>(u32(this.fixint(4, false)));
  }

  f64(): f64 {
    return reinterpret<f64>(this.fixint(8, false));
  }

  /**
   * The length of a string, bytes, seq or map, read as a 64-bit machine reads it. No input here can
   * back more than 32 bits, so larger ones come back as `u32.MAX_VALUE`.
   */
  length(): u32 {
    return u32(min<u64>(this.unsigned(64), u32.MAX_VALUE));
  }

  /** The index of one of `count` variants. */
  variant(count: u32): u32 {
    const index = u32(this.unsigned(32));
    return index < count ? index : this.fail(Status.BadEnum);
  }

  /** Steps over a byte string and returns its length. Its bytes end at `cursor`. */
  bytes(): u32 {
    const length = this.length();
    return this.skip(length) ? length : 0;
  }

  /** As `bytes`, checked as UTF-8. */
  string(): u32 {
    const length = this.bytes();
    return isUtf8(this.cursor - length, this.cursor) ? length : this.fail(Status.BadUtf8);
  }

  /** Exactly one scalar, as postcard 1.2 requires. Keeping the first of several would lose data. */
  char(): u32 {
    const length = this.length();
    if (length - 1 > 3 || !this.skip(length)) return this.fail(Status.BadChar);
    const scalar = scalarAt(this.cursor - length, this.cursor);
    return scalar >= 0 && scalarSize(scalar) === length ? scalar : this.fail(Status.BadChar);
  }

  private flag(otherwise: Status): bool {
    const byte = this.u8();
    return bool(byte > 1 ? this.fail(otherwise) : byte);
  }
}

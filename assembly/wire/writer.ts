import { Status } from "./status";
import { isScalar, isUtf8, scalarBytes, scalarSize } from "./utf8";
import { zigzag, zigzagHigh, zigzagLow } from "./varint";

/**
 * Writes postcard values into any flavor (see `../flavors/index.ts`).
 *
 * The first failure stays in `status` and nothing is written after it, so a caller writes a whole
 * message and checks what `finish` returns.
 */
@unmanaged
export class Writer<Flavor> {
  flavor: Flavor;
  status: Status;

  /** A writer in static memory. Each call site has one of its own. */
  @inline
  static into<Flavor>(flavor: Flavor): Writer<Flavor> {
    const writer = changetype<Writer<Flavor>>(memory.data(offsetof<Writer<Flavor>>(), 4));
    writer.flavor = flavor;
    writer.status = Status.Ok;
    return writer;
  }

  /** Records a failure, unless there is one already. */
  fail(status: Status): void {
    if (this.status === Status.Ok) this.status = status;
  }

  u8(value: u8): void {
    if (this.status === Status.Ok && !this.flavor.push(value)) this.status = Status.BufferFull;
  }

  i8(value: i8): void {
    this.u8(u8(value));
  }

  bool(value: bool): void {
    this.u8(u8(value));
  }

  /** Whether a value follows. */
  option(isSome: bool): void {
    this.bool(isSome);
  }

  /** A varint of up to 64 bits. */
  unsigned(value: u64): void {
    this.u128(value, 0);
  }

  /** A zigzag varint of up to 64 bits. */
  signed(value: i64): void {
    this.unsigned(zigzag(value));
  }

  u16(value: u16): void {
    this.unsigned(value);
  }

  i16(value: i16): void {
    this.signed(value);
  }

  u32(value: u32): void {
    this.unsigned(value);
  }

  i32(value: i32): void {
    this.signed(value);
  }

  u64(value: u64): void {
    this.unsigned(value);
  }

  i64(value: i64): void {
    this.signed(value);
  }

  /** The count of a seq or a map. */
  length(value: u32): void {
    this.unsigned(value);
  }

  /** A variant's index. */
  variant(value: u32): void {
    this.unsigned(value);
  }

  u128(low: u64, high: u64): void {
    while (high || low > 0x7f) {
      this.u8(u8(low) | 0x80);
      low = (low >> 7) | (high << 57);
      high >>= 7;
    }
    this.u8(u8(low));
  }

  i128(low: u64, high: i64): void {
    this.u128(zigzagLow(low, high), zigzagHigh(low, high));
  }

  /** An integer as `size` raw bytes, up to eight. A 128-bit one is two of these. */
  fixint(value: u64, size: u32, bigEndian: bool): void {
    for (let index: u32 = 0; index < size; index++) {
      this.u8(u8(value >> (8 * (bigEndian ? size - 1 - index : index))));
    }
  }

  f32(value: f32): void {
    this.fixint(reinterpret<u32>(value), 4, false);
  }

  f64(value: f64): void {
    this.fixint(reinterpret<u64>(value), 8, false);
  }

  /** Bytes as they are, with no length before them. */
  raw(start: usize, length: usize): void {
    if (this.status === Status.Ok && !this.flavor.extend(start, length)) this.status = Status.BufferFull;
  }

  bytes(start: usize, length: usize): void {
    this.unsigned(length);
    this.raw(start, length);
  }

  /** As `bytes`, checked as UTF-8. */
  string(start: usize, length: usize): void {
    if (!isUtf8(start, start + length)) this.fail(Status.BadUtf8);
    this.bytes(start, length);
  }

  char(scalar: u32): void {
    if (!isScalar(scalar)) this.fail(Status.BadChar);
    const size = scalarSize(scalar);
    this.u8(u8(size));
    this.fixint(scalarBytes(scalar), size, false);
  }

  /** Ends the message, so that each flavor adds what it owes. */
  finish(): Status {
    if (this.status === Status.Ok && !this.flavor.finish()) this.status = Status.BufferFull;
    return this.status;
  }
}

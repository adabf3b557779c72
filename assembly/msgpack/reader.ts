import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { isUtf8 } from "../wire/utf8";
import { Form, formOf, NIL, TIMESTAMP } from "./format";
import { Kind } from "./kind";

const TWO_TO_63: f64 = 9223372036854775808.0;

/**
 * Takes MessagePack values from the front of a `Reader`, which keeps the place and the first failure.
 *
 * A method that is named for a type reads one, from any form that fits it exactly, and fails with
 * `BadValue` on anything else. Where the type is not known, call `next`, and then an `as` method.
 */
@unmanaged
export class MessagePackReader {
  /** The last head's argument: an integer, a float's bits, a length or a count. */
  argument: u64;
  input: Reader;
  /** The address of the last head. */
  head: usize;
  kind: Kind;
  /** Of the last timestamp. */
  nanoseconds: u32;
  /** Of the last extension. */
  type: i8;

  /** A reader in static memory. Each call site has one of its own. */
  @inline
  static from(input: Reader): MessagePackReader {
    const reader = changetype<MessagePackReader>(memory.data(offsetof<MessagePackReader>(), 8));
    reader.input = input;
    return reader;
  }

  /** Reads a head. */
  next(): Kind {
    const input = this.input;
    const at = input.cursor;
    const remaining = input.end - at;
    this.head = at;
    if (!remaining) return this.refuse(Status.UnexpectedEnd);
    const marker = load<i8>(at);
    const form = inline.always(formOf(marker));
    const width = load<u8>(form, Form.Width);
    let kind = Kind.Nil + load<u8>(form, Form.Kind);
    if (kind === Kind.Invalid) return this.refuse(Status.BadEncoding);
    if (width >= remaining) return this.refuse(Status.UnexpectedEnd);

    let word: u64 = 0;
    if (remaining > 8) word = inline.always(bswap<u64>(load<u64>(at, 1)));
    else for (let index: u32 = 1; index <= width; index++) word |= u64(load<u8>(at + index)) << (64 - 8 * index);
    const spare = 64 - 8 * u64(width);
    const isSigned = kind === Kind.Negative;
    const own = i64(marker & load<i8>(form, Form.Mask)) + load<i8>(form, Form.Bias);
    const argument = select<u64>(select<u64>(i64(word) >> spare, word >> spare, isSigned), own, width);
    kind -= i32(isSigned) & i32(i64(argument) >= 0);
    input.cursor = at + 1 + width;
    this.argument = argument;
    this.kind = kind;
    return kind;
  }

  /** Steps over the bytes of the last string, bytes or extension, and returns their length. They end at the cursor. */
  body(): u32 {
    if (this.kind === Kind.Ext) this.type = this.input.i8();
    return this.input.skip(usize(this.argument)) ? u32(this.argument) : 0;
  }

  /** The values that follow the last array's or map's head. Each takes a byte at least, so the input must back them. */
  items(): u32 {
    const items = this.argument << u64(this.kind === Kind.Map);
    return items > this.input.remaining ? this.input.fail(Status.UnexpectedEnd) : u32(items);
  }

  /** Steps over a whole value, however deep. Its strings are not checked. */
  skip(): void {
    for (let left: u64 = 1; left && this.input.status === Status.Ok; left--) {
      const kind = this.next();
      if (kind === Kind.Array || kind === Kind.Map) left += this.items();
      else if (kind >= Kind.String) this.body();
    }
  }

  /** Whether a value follows. If it is nil, that is taken. */
  option(): bool {
    const input = this.input;
    return input.remaining && load<u8>(input.cursor) === NIL ? !input.skip(1) : true;
  }

  nil(): void {
    this.expect(Kind.Nil);
  }

  bool(): bool {
    return this.expect(Kind.Bool) && this.argument === 1;
  }

  /** An integer of 8, 16, 32 or 64 bits. */
  unsigned(bits: u32): u64 {
    this.next();
    return this.asInteger(bits, false);
  }

  signed(bits: u32): i64 {
    this.next();
    return this.asInteger(bits, true);
  }

  f32(): f32 {
    this.next();
    return this.asF32();
  }

  f64(): f64 {
    this.next();
    return this.asF64();
  }

  /** As `body`. */
  bytes(): u32 {
    return this.expect(Kind.Bytes) ? this.body() : 0;
  }

  /** As `body`, checked as UTF-8. */
  string(): u32 {
    const length = this.expect(Kind.String) ? this.body() : 0;
    const end = this.input.cursor;
    return isUtf8(end - length, end) ? length : this.input.fail(Status.BadUtf8);
  }

  /** As `body`. Its type is then in `type`. */
  ext(): u32 {
    return this.expect(Kind.Ext) ? this.body() : 0;
  }

  /** The count of an array's items. */
  array(): u32 {
    return this.expect(Kind.Array) ? this.items() : 0;
  }

  /** The count of a map's entries. */
  map(): u32 {
    return this.expect(Kind.Map) ? this.items() >> 1 : 0;
  }

  /** The seconds since 1970. The rest is then in `nanoseconds`. */
  timestamp(): i64 {
    this.ext();
    return this.type === TIMESTAMP ? this.asTimestamp() : this.input.fail(Status.BadValue);
  }

  /** The last head as an integer, in two's complement. */
  asInteger(bits: u32, signed: bool): u64 {
    let value = this.argument;
    let sign = u32(this.kind - Kind.Unsigned);
    if (sign > 1) {
      const real = this.asF64();
      if (real !== trunc(real) || real < -TWO_TO_63 || real >= 2 * TWO_TO_63) return this.input.fail(Status.BadValue);
      sign = u32(real < 0);
      value = sign ? i64(real) : u64(real);
    }
    const excess = ((value ^ -u64(sign)) >> (bits - u32(signed) - 1)) >> 1;
    return excess | u64(sign > u32(signed)) ? this.input.fail(Status.BadValue) : value;
  }

  asF64(): f64 {
    const argument = this.argument;
    if (this.kind === Kind.Float64) return reinterpret<f64>(argument);
    if (this.kind === Kind.Float32) return reinterpret<f32>(u32(argument));
    if (this.kind === Kind.Negative && i64(f64(i64(argument))) === argument) return f64(i64(argument));
    const real = f64(argument);
    const isExact = this.kind === Kind.Unsigned && real < 2 * TWO_TO_63 && u64(real) === argument;
    return isExact ? real : f64(this.input.fail(Status.BadValue));
  }

  asF32(): f32 {
    if (this.kind === Kind.Float32) return reinterpret<f32>(u32(this.argument));
    const real = this.asF64();
    return f64(f32(real)) === real || F64.isNaN(real) ? f32(real) : f32(this.input.fail(Status.BadValue));
  }

  /** The last extension, whose body has been stepped over, as `timestamp` gives it. */
  asTimestamp(): i64 {
    const input = this.input;
    const size = u32(this.argument);
    this.nanoseconds = 0;
    if (input.status !== Status.Ok || (size !== 4 && size !== 8 && size !== 12)) return input.fail(Status.BadEncoding);
    input.cursor -= size;
    let nanoseconds = size === 12 ? input.fixint(4, true) : 0;
    let seconds = input.fixint(min(size, 8), true);
    if (size === 8) {
      nanoseconds = seconds >> 34;
      seconds &= 0x3ffffffff;
    }
    if (nanoseconds > 999_999_999) return input.fail(Status.BadEncoding);
    this.nanoseconds = u32(nanoseconds);
    return seconds;
  }

  private expect(kind: Kind): bool {
    return this.next() === kind || bool(this.input.fail(Status.BadValue));
  }

  private refuse(status: Status): Kind {
    this.argument = this.input.fail(status);
    this.kind = Kind.Invalid;
    return Kind.Invalid;
  }
}

import { Kind } from "./kind";
import { Reader } from "./reader";
import { Status } from "./status";
import { isUtf8 } from "./utf8";

const TWO_TO_63: f64 = 9223372036854775808.0;

/**
 * What the readers of MessagePack, CBOR and their kin share. A format adds `next`, which reads a head, and `body`, which
 * steps over the bytes after one. `Downcast` is a class whose method `of` casts an address to the format's reader. It
 * stands in for that reader, since the compiler cannot take a class as the type argument of its own base.
 *
 * A method that is named for a type reads one, from any form that fits it exactly, and fails with
 * `BadValue` on anything else. Where the type is not known, call `next`, and then an `as` method.
 */
@unmanaged
export class HeadReader<Downcast> {
  /** The last head's argument: an integer, a float's bits, a length or a count. */
  argument: u64;
  input: Reader;
  /** The address of the last head. */
  head: usize;
  kind: Kind;

  /** The values that follow the last array's or map's head. Each takes a byte at least, so the input must back them. */
  items(): u32 {
    const items = this.argument << u64(this.kind === Kind.Map);
    return items > this.input.remaining ? this.input.fail(Status.UnexpectedEnd) : u32(items);
  }

  nil(): void {
    this.expect(Kind.Nil);
  }

  bool(): bool {
    return this.expect(Kind.Bool) && this.argument === 1;
  }

  /** An integer of 8, 16, 32 or 64 bits. */
  unsigned(bits: u32): u64 {
    this.ownHead();
    return this.asInteger(bits, false);
  }

  signed(bits: u32): i64 {
    this.ownHead();
    return this.asInteger(bits, true);
  }

  f32(): f32 {
    this.ownHead();
    return this.asF32();
  }

  f64(): f64 {
    this.ownHead();
    return this.asF64();
  }

  /** As `body`. */
  bytes(): u32 {
    return this.expect(Kind.Bytes) ? this.ownBody() : 0;
  }

  /** As `body`, checked as UTF-8. */
  string(): u32 {
    const length = this.expect(Kind.String) ? this.ownBody() : 0;
    const end = this.input.cursor;
    return isUtf8(end - length, end) ? length : this.input.fail(Status.BadUtf8);
  }

  /** The count of an array's items. */
  array(): u32 {
    return this.expect(Kind.Array) ? this.items() : 0;
  }

  /** The count of a map's entries. */
  map(): u32 {
    return this.expect(Kind.Map) ? this.items() >> 1 : 0;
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

  protected expect(kind: Kind): bool {
    return this.ownHead() === kind || bool(this.input.fail(Status.BadValue));
  }

  protected become(kind: Kind, argument: u64): Kind {
    this.argument = argument;
    this.kind = kind;
    return kind;
  }

  protected refuse(status: Status): Kind {
    return this.become(Kind.Invalid, this.input.fail(status));
  }

  private ownHead(): Kind {
    return changetype<Downcast>(0).of(changetype<usize>(this)).next();
  }

  private ownBody(): u32 {
    return changetype<Downcast>(0).of(changetype<usize>(this)).body();
  }
}

export function hasBytes(kind: Kind): bool {
  return u32(kind - Kind.String) <= u32(Kind.Ext - Kind.String);
}

/** Steps over a whole value, however deep, in a format where each head says what follows it. */
export function skipDefinite<Heads>(reader: Heads): void {
  for (let left: u64 = 1; left && reader.input.status === Status.Ok; left--) {
    const kind = reader.next();
    if (kind === Kind.Array || kind === Kind.Map) left += reader.items();
    else if (hasBytes(kind)) reader.body();
  }
}

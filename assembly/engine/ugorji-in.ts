// What binc and simple, the two formats of ugorji/go/codec, have alike for the engine to read.
// `self-describing/index.ts` says what each method must do.

import { HeadReader } from "../wire/head-reader";
import { Kind } from "../wire/kind";
import { Status } from "../wire/status";
import { Name } from "./self-describing/names";

@unmanaged
export class UgorjiIn<Downcast> extends HeadReader<Downcast> {
  nanoseconds: u32;
  /** Of the last extension, or -1 for a time. */
  type: i32;
  /** The last head whose bytes lay elsewhere, and those bytes. */
  reference: usize;
  lent: usize;

  body(): u32 {
    return this.input.skip(usize(this.argument)) ? u32(this.argument) : 0;
  }

  span(): usize {
    if (this.isLent()) return this.lent;
    const start = this.input.cursor;
    return this.input.skip(usize(this.argument)) ? start : 0;
  }

  isLent(): bool {
    return this.head === this.reference;
  }

  takeNil(): bool {
    const input = this.input;
    return (
      input.remaining > 0 &&
      load<u8>(input.cursor) === changetype<Downcast>(0).of(changetype<usize>(this)).nilByte() &&
      input.skip(1)
    );
  }

  takeName(name: Name): bool {
    const input = this.input;
    const start = input.cursor;
    const end = input.end;
    if (name.kind !== Kind.String) return false;
    const kind = changetype<Downcast>(0).of(changetype<usize>(this)).nextHead();
    const text = kind === Kind.String && this.argument === name.length ? this.span() : 0;
    if (text && name.isAt(text)) return true;
    // A failure is met again on the slow way, which knows whose it is.
    input.reset(start, end - start);
    return false;
  }

  simpleSize(_at: usize, _end: usize): usize {
    return 0;
  }

  isTime(): bool {
    return this.type < 0;
  }

  /** Ends `next`. A head that failed has no argument, and leaves the cursor on it. */
  protected found(kind: Kind, argument: u64): Kind {
    const input = this.input;
    if (kind === Kind.Invalid) input.fail(Status.BadEncoding);
    if (input.status === Status.Ok)
      return this.become(kind, kind >= Kind.String && kind <= Kind.Map ? min<u64>(argument, u32.MAX_VALUE) : argument);
    input.cursor = input.end = this.head;
    return this.become(Kind.Invalid, 0);
  }

  /** A negative integer is sent as its magnitude. */
  protected integer(magnitude: u64, isNegative: bool): Kind {
    if (!isNegative || !magnitude) return this.found(Kind.Unsigned, magnitude);
    return i64(-magnitude) < 0 ? this.found(Kind.Negative, -magnitude) : this.found(Kind.Huge, magnitude - 1);
  }

  /** An extension's type comes after its length. */
  protected counted(kind: Kind, count: u64): Kind {
    if (kind === Kind.Ext) this.type = this.input.u8();
    return this.found(kind, count);
  }

  protected time(size: u32): Kind {
    this.type = -1;
    return this.found(Kind.Ext, size);
  }
}

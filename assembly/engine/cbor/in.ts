// CBOR's heads for the engine to read. `../self-describing/index.ts` says what each method must do.

import { MAX_OWN, Major, Marker, widthOf } from "../../cbor/format";
import { CborReader } from "../../cbor/reader";
import { KnownTag } from "../../cbor/tags";
import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Register } from "../abi";
import { get, set } from "../memory";
import { Problem } from "../self-describing/abi";
import { listEnd, rowFrom, startList } from "../self-describing/listing";
import { Name } from "../self-describing/names";
import { resumeScan, suspendScan } from "../self-describing/scan";
import { Indefinite, joined, walk } from "./indefinite";
import { fromFloat, fromText } from "./time";

@unmanaged
export class CborIn extends CborReader {
  nanoseconds: u32;
  /** The last head that had tags, and the number of the innermost. */
  tagged: usize;
  number: u64;
  /** Once values of indefinite length are listed, the end of the message. Each break before it is in its right place. */
  checkedEnd: usize;
  /** The last head of a string in chunks, and its row. */
  chunked: usize;
  chunks: Indefinite;
  /** The digits of the last bignum that 64 bits did not hold. */
  digits: usize;
  digitsEnd: usize;

  @inline
  over(input: Reader): CborIn {
    const reader = changetype<CborIn>(memory.data(offsetof<CborIn>(), 8));
    reader.input = input;
    reader.tagged = reader.checkedEnd = reader.chunked = 0;
    return reader;
  }

  open(_program: usize): void {}

  /** `undefined` is nil. A bignum is an integer, or if 64 bits do not hold it, a `Tag` for `takeBignum`. */
  nextHead(): Kind {
    return inline.always(this.nextPlainHead());
  }

  nextPlainHead(): Kind {
    const kind = inline.always(this.next());
    return kind > Kind.Invalid ? this.passTags() : kind;
  }

  nextRawHead(): Kind {
    const kind = inline.always(this.next());
    return kind >= Kind.Indefinite ? this.resolve() : kind;
  }

  /** After a raw `Tag`, reads the head of its value as that of the whole. */
  enterTag(): void {
    const head = this.head;
    this.number = this.argument;
    if (this.nextRawHead() !== Kind.Invalid) this.startAt(head);
  }

  span(): usize {
    const input = this.input;
    if (this.head === this.chunked) return joined(this.chunks, input);
    const start = input.cursor;
    const length = usize(this.argument);
    return inline.always(input.skip(length)) ? start : 0;
  }

  isLent(): bool {
    return this.head === this.chunked;
  }

  /** The engine counts items, so a break is stepped over only on the way to the next head. */
  passBreaks(): void {
    const input = this.input;
    while (input.cursor < min(this.checkedEnd, input.end) && load<u8>(input.cursor) === Marker.Break) input.cursor++;
  }

  /** The value ends after the breaks of its own parts, and before those of what it lies in. */
  endOf(start: usize): usize {
    const cursor = this.input.cursor;
    if (!this.checkedEnd) return cursor;
    let end = cursor;
    for (
      let row = rowFrom<Indefinite>(start);
      row < listEnd && load<usize>(row) < cursor;
      row += offsetof<Indefinite>()
    ) {
      end = max(end, changetype<Indefinite>(row).link);
    }
    return end;
  }

  takeNil(): bool {
    if (this.checkedEnd) this.passBreaks();
    const input = this.input;
    const at = input.cursor;
    const marker = at < input.end ? u32(load<u8>(at)) : 0;
    if ((marker & ~31) === Major.Tag) return this.takeTaggedNil();
    // Null and undefined differ only in the lowest bit.
    const isNil = (marker | 1) === Marker.Undefined;
    input.cursor = at + usize(isNil);
    return isNil;
  }

  takeName(name: Name): bool {
    if (this.checkedEnd) this.passBreaks();
    const input = this.input;
    const at = input.cursor;
    const length = name.length;
    if (name.kind !== Kind.String) {
      const key = load<u64>(name.text);
      return key <= MAX_OWN && at < input.end && load<u8>(at) === key && input.skip(1);
    }
    const isShort = length <= MAX_OWN && usize(length) < input.end - at;
    if (!isShort || load<u8>(at) !== (Major.String | length) || !name.isAt(at + 1)) return false;
    input.cursor = at + 1 + length;
    return true;
  }

  simpleSize(at: usize, end: usize): usize {
    const marker = u32(load<u8>(at));
    const own = marker & 31;
    const isNumber = marker < u32(Major.Bytes) || (marker >= u32(Major.Simple) && marker !== Marker.Simple);
    let size: usize = 0;
    if (isNumber && own < u32(Marker.Reserved)) size = 1 + inline.always(widthOf(marker));
    else if (marker - own === Major.String && own <= MAX_OWN) size = 1 + own;
    return size <= end - at ? size : 0;
  }

  isTime(): bool {
    return this.head === this.tagged && this.number <= u64(KnownTag.EpochTime);
  }

  asTimestamp(): i64 {
    const input = this.input;
    const kind = this.kind;
    const isText = this.number === u64(KnownTag.TextTime);
    this.nanoseconds = 0;
    if (!isText && (kind === Kind.Unsigned || kind === Kind.Negative)) return this.asInteger(64, true);
    if (isText ? kind !== Kind.String : kind !== Kind.Float32 && kind !== Kind.Float64)
      return input.fail(Status.BadValue);
    const text = isText ? this.span() : 0;
    if (isText && !text) return 0;
    const time = isText ? fromText(text, usize(this.argument)) : fromFloat(this.asF64());
    if (!time.isValid) return input.fail(Status.BadValue);
    this.nanoseconds = time.nanoseconds;
    return time.seconds;
  }

  /** Fills the slot of an integer of 128 bits, if the last head is a bignum that fits it. */
  takeBignum(slot: usize, signed: bool): bool {
    const length = this.digitsEnd - this.digits;
    const isNegative = this.number === u64(KnownTag.NegativeBignum);
    if (this.kind !== Kind.Tag || length > 16 || (signed ? length === 16 && load<i8>(this.digits) < 0 : isNegative))
      return false;
    for (let index: usize = 0; index < 16; index++) {
      store<u8>(slot + index, (index < length ? load<u8>(this.digitsEnd - 1 - index) : 0) ^ -u8(isNegative));
    }
    return true;
  }

  pass(): void {
    walk(this, 1, get(Register.StackTop));
  }

  scan(start: usize, end: usize): Status {
    const reader = CborReader.from(Reader.over(start, end - start));
    return suspendScan<CborReader>(reader, walk(reader, resumeScan(), Register.Stack));
  }

  @inline
  invalidByte(): u8 {
    return u8(Marker.Reserved);
  }

  private takeTaggedNil(): bool {
    const start = this.input.cursor;
    if (this.nextHead() === Kind.Nil || this.input.status !== Status.Ok) return true;
    this.input.cursor = start;
    return false;
  }

  /** Goes on from a break to the next head, and gives a head of indefinite length its count. */
  private resolve(): Kind {
    while (this.kind === Kind.Break) {
      if (this.head >= this.checkedEnd) return this.refuse(Status.BadEncoding);
      this.next();
    }
    if (this.kind !== Kind.Indefinite) return this.kind;
    if (!this.checkedEnd && !this.list()) return Kind.Invalid;
    const row = changetype<Indefinite>(rowFrom<Indefinite>(this.head));
    if (row.kind < Kind.Array) {
      this.chunked = this.head;
      this.chunks = row;
      this.input.cursor = row.link;
    }
    return this.become(row.kind, row.count >> u32(row.kind === Kind.Map));
  }

  /** Lists the message's values of indefinite length. Returns false, with the reader failed, if it is malformed. */
  private list(): bool {
    const start = get(Register.Payload);
    const whole = Reader.over(start, this.input.end - start);
    const reader = CborReader.from(whole);
    startList();
    walk(reader, 1, 0);
    if (whole.status === Status.Ok) {
      this.checkedEnd = whole.cursor;
      return true;
    }
    this.head = reader.head;
    set(Register.Found, Problem.Ahead);
    this.refuse(whole.status);
    return false;
  }

  /** Goes through any tags to their content, and gives that as `nextHead` does. */
  private passTags(): Kind {
    this.resolve();
    const head = this.head;
    for (let levels = get(Register.LevelsLeft) + 1; this.kind === Kind.Tag; levels--) {
      if (!levels) {
        set(Register.LevelsLeft, 0);
        return this.refuse(Status.TooDeep);
      }
      this.number = this.argument;
      const content = this.nextRawHead();
      const isRight = this.number <= u64(KnownTag.EpochTime) ? content !== Kind.Tag : content === Kind.Bytes;
      if (this.number <= u64(KnownTag.NegativeBignum) && !isRight && content !== Kind.Invalid) {
        this.head = head;
        set(Register.Found, Problem.TagContent);
        return this.refuse(Status.BadValue);
      }
    }
    if (this.kind === Kind.Invalid) return Kind.Invalid;
    if (this.head !== head) this.startAt(head);
    if (this.kind === Kind.Simple && this.argument === u64(Marker.Undefined & 31)) return this.become(Kind.Nil, 0);
    const isBignum =
      this.head === this.tagged && this.kind === Kind.Bytes && (this.number | 1) === u64(KnownTag.NegativeBignum);
    return isBignum ? this.asBignum() : this.kind;
  }

  /** Makes the last head start at its outermost tag. */
  private startAt(tag: usize): void {
    if (this.chunked === this.head) this.chunked = tag;
    this.head = this.tagged = tag;
  }

  private asBignum(): Kind {
    let at = this.span();
    if (!at) return this.become(Kind.Invalid, 0);
    const end = at + usize(this.argument);
    while (at < end && !load<u8>(at)) at++;
    this.digits = at;
    this.digitsEnd = end;
    if (end - at > 8) return this.become(Kind.Tag, this.number);
    let value: u64 = 0;
    for (; at < end; at++) value = (value << 8) | load<u8>(at);
    if (this.number === u64(KnownTag.Bignum)) return this.become(Kind.Unsigned, value);
    return i64(value) < 0 ? this.become(Kind.Huge, value) : this.become(Kind.Negative, ~value);
  }
}

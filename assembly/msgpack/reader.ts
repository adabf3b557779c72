import { HeadReader, skipDefinite } from "../wire/head-reader";
import { Kind } from "../wire/kind";
import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { Form, formOf, NIL, TIMESTAMP } from "./format";

/**
 * Takes MessagePack values from the front of a `Reader`, which keeps the place and the first failure.
 */
@unmanaged
export class MessagePackReader extends HeadReader<Downcast> {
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

  /** Steps over a whole value, however deep. Its strings are not checked. */
  skip(): void {
    skipDefinite<MessagePackReader>(this);
  }

  /** Whether a value follows. If it is nil, that is taken. */
  option(): bool {
    const input = this.input;
    return input.remaining && load<u8>(input.cursor) === NIL ? !input.skip(1) : true;
  }

  /** As `body`. Its type is then in `type`. */
  ext(): u32 {
    return this.expect(Kind.Ext) ? this.body() : 0;
  }

  /** The seconds since 1970. The rest is then in `nanoseconds`. */
  timestamp(): i64 {
    this.ext();
    return this.type === TIMESTAMP ? this.asTimestamp() : this.input.fail(Status.BadValue);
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
}

@unmanaged
class Downcast {
  of(reader: usize): MessagePackReader {
    return changetype<MessagePackReader>(reader);
  }
}

import { HeadReader, hasBytes } from "../wire/head-reader";
import { Kind } from "../wire/kind";
import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { widened } from "./floats";
import { kindOf, Major, Marker, widthOf } from "./format";

/** `skip` calls itself for each value of indefinite length inside another, and a device has little stack. */
const MAX_INDEFINITE_DEPTH: u32 = 16;

/**
 * Takes CBOR values from the front of a `Reader`, which keeps the place and the first failure. The methods that are
 * named for a type take no tag and no indefinite length: for those, call `tag` first, or `next`.
 */
@unmanaged
export class CborReader extends HeadReader<Downcast> {
  /** A reader in static memory. Each call site has one of its own. */
  @inline
  static from(input: Reader): CborReader {
    const reader = changetype<CborReader>(memory.data(offsetof<CborReader>(), 8));
    reader.input = input;
    return reader;
  }

  /** Reads a head. A half float is a `Float32`, and a length past 32 bits is the largest that they hold. */
  next(): Kind {
    const input = this.input;
    const at = input.cursor;
    const remaining = input.end - at;
    this.head = at;
    if (!remaining) return this.refuse(Status.UnexpectedEnd);
    const marker = u32(load<u8>(at));
    if ((marker & 31) >= u32(Marker.Reserved)) return this.withoutArgument(marker);
    const width = inline.always(widthOf(marker));
    if (usize(width) >= remaining) return this.refuse(Status.UnexpectedEnd);

    let word: u64 = 0;
    if (remaining > 8) word = inline.always(bswap<u64>(load<u64>(at, 1)));
    else for (let index: u32 = 1; index <= width; index++) word |= u64(load<u8>(at + index)) << (64 - 8 * index);
    let argument = select<u64>(word >> (64 - 8 * u64(width)), marker & 31, width);
    let kind = inline.always(kindOf(marker));
    input.cursor = at + 1 + width;
    if (marker >= u32(Major.Simple)) {
      if (marker < u32(Marker.Float32)) return this.small(marker, u32(argument));
      kind = Kind.Float32 + (marker & 1);
    } else if (argument >> 32) {
      if (kind === Kind.Negative && i64(argument) < 0) kind = Kind.Huge;
      else if (kind >= Kind.String && kind <= Kind.Map) argument = u32.MAX_VALUE;
    }
    this.argument = argument ^ -u64(kind === Kind.Negative);
    this.kind = kind;
    return kind;
  }

  /** Steps over the bytes of the last string or bytes, and returns their length. They end at the cursor. */
  body(): u32 {
    return this.input.skip(usize(this.argument)) ? u32(this.argument) : 0;
  }

  /** Steps over a whole value. Its strings are not checked. */
  skip(): void {
    this.skipWithin(MAX_INDEFINITE_DEPTH);
  }

  /** Whether a value follows. If it is null or undefined, that is taken. */
  option(): bool {
    return !this.take(Marker.Null) && !this.take(Marker.Undefined);
  }

  /** The number of a tag. Its value comes next. */
  tag(): u64 {
    return this.expect(Kind.Tag) ? this.argument : 0;
  }

  /** After `Kind.Indefinite`, whether another part follows. If it is the break, that is taken. */
  more(): bool {
    return !this.take(Marker.Break) && this.input.status === Status.Ok;
  }

  private take(marker: Marker): bool {
    const input = this.input;
    return input.remaining > 0 && load<u8>(input.cursor) === marker && input.skip(1);
  }

  private skipWithin(depth: u32): void {
    const input = this.input;
    for (let left: u64 = 1; left && input.status === Status.Ok; left--) {
      const kind = this.next();
      if (kind === Kind.Array || kind === Kind.Map) left += this.items();
      else if (kind === Kind.Tag) left++;
      else if (hasBytes(kind)) this.body();
      else if (kind === Kind.Break) input.fail(Status.BadEncoding);
      else if (kind === Kind.Indefinite && !depth) input.fail(Status.TooDeep);
      else if (kind === Kind.Indefinite) this.skipParts(i32(this.argument), depth - 1);
    }
  }

  private skipParts(kind: Kind, depth: u32): void {
    while (this.more()) {
      if (!hasBytes(kind)) this.skipWithin(depth);
      else if (this.next() === kind) this.body();
      else this.input.fail(Status.BadEncoding);
      if (kind === Kind.Map) this.skipWithin(depth);
    }
  }

  /** A simple value, or a half float. */
  private small(marker: u32, argument: u32): Kind {
    if (marker === Marker.Simple && argument < 32) return this.refuse(Status.BadEncoding);
    if (marker === Marker.Float16) return this.become(Kind.Float32, widened(argument));
    if (marker === Marker.False || marker === Marker.True) return this.become(Kind.Bool, marker & 1);
    return marker === Marker.Null ? this.become(Kind.Nil, 0) : this.become(Kind.Simple, argument);
  }

  private withoutArgument(marker: u32): Kind {
    const kind = kindOf(marker);
    const isIndefinite = (marker & 31) === Marker.Indefinite && kind >= Kind.String && kind <= Kind.Map;
    if (!isIndefinite && marker !== Marker.Break) return this.refuse(Status.BadEncoding);
    this.input.cursor++;
    return this.become(isIndefinite ? Kind.Indefinite : Kind.Break, kind);
  }
}

@unmanaged
class Downcast {
  of(reader: usize): CborReader {
    return changetype<CborReader>(reader);
  }
}

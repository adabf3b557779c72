// The heads of ugorji's simple format for the engine to read.

import { Kind } from "../../wire/kind";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { UgorjiIn } from "../ugorji-in";
import { Marker, SECONDS_BEFORE_1970, TIME_SIZE } from "./format";

@unmanaged
export class SimpleIn extends UgorjiIn<Downcast> {
  @inline
  over(input: Reader): SimpleIn {
    const reader = changetype<SimpleIn>(memory.data(offsetof<SimpleIn>(), 8));
    reader.input = input;
    return reader;
  }

  open(_program: usize): void {}

  next(): Kind {
    const input = this.input;
    this.head = input.cursor;
    const marker = i32(input.u8());
    if (marker >= Marker.String) {
      const form = marker & 7;
      if (form > 4) return this.found(Kind.Invalid, 0);
      return this.counted(kindOf(marker - form), form ? input.fixint(1 << (form - 1), true) : 0);
    }
    if ((marker & ~7) === Marker.Positive)
      return this.integer(input.fixint(1 << (marker & 3), true), marker >= Marker.Negative);
    switch (marker) {
      case Marker.Nil:
        return this.found(Kind.Nil, 0);
      case Marker.False:
      case Marker.True:
        return this.found(Kind.Bool, u64(marker === Marker.True));
      case Marker.Float32:
        return this.found(Kind.Float32, input.fixint(4, true));
      case Marker.Float64:
        return this.found(Kind.Float64, input.fixint(8, true));
      case Marker.Time:
        return this.time(input.u8());
      default:
        return this.found(Kind.Invalid, 0);
    }
  }

  nextHead(): Kind {
    return this.next();
  }

  nextPlainHead(): Kind {
    return this.next();
  }

  /** The zone is dropped. */
  asTimestamp(): i64 {
    const size = u32(this.argument);
    const time = Reader.over(this.input.cursor - size, size);
    const version = u32(time.u8());
    const seconds = i64(time.fixint(8, true));
    this.nanoseconds = u32(time.fixint(4, true));
    const isWhole = (version === 1 || version === 2) && size === TIME_SIZE + version - 1;
    const isValid = isWhole && this.nanoseconds < 1_000_000_000 && seconds >= i64.MIN_VALUE + SECONDS_BEFORE_1970;
    return isValid ? seconds - SECONDS_BEFORE_1970 : this.input.fail(Status.BadEncoding);
  }

  nilByte(): u8 {
    return u8(Marker.Nil);
  }

  invalidByte(): u8 {
    return u8(Marker.Unused);
  }
}

function kindOf(marker: Marker): Kind {
  if (marker === Marker.String) return Kind.String;
  if (marker === Marker.Bytes) return Kind.Bytes;
  return marker === Marker.Array ? Kind.Array : marker === Marker.Map ? Kind.Map : Kind.Ext;
}

@unmanaged
class Downcast {
  of(reader: usize): SimpleIn {
    return changetype<SimpleIn>(reader);
  }
}

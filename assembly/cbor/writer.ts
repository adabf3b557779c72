import { Status } from "../wire/status";
import { isUtf8 } from "../wire/utf8";
import { Writer } from "../wire/writer";
import { halved, narrowed } from "./floats";
import { MAX_OWN, Major, Marker, markerOf, widthOf } from "./format";

/**
 * Writes CBOR values into any flavor, each in its shortest form. As with `Writer`, a caller
 * writes a whole message and checks what `finish` returns.
 */
@unmanaged
export class CborWriter<Flavor> {
  output: Writer<Flavor>;

  /** A writer in static memory. Each call site has one of its own. */
  @inline
  static into<Flavor>(flavor: Flavor): CborWriter<Flavor> {
    const writer = changetype<CborWriter<Flavor>>(memory.data(offsetof<CborWriter<Flavor>>(), 4));
    writer.output = Writer.into<Flavor>(flavor);
    return writer;
  }

  nil(): void {
    this.output.u8(u8(Marker.Null));
  }

  bool(value: bool): void {
    this.output.u8(u8(Marker.False) + u8(value));
  }

  /** 23 is `undefined`. There are none from 24 to 31. */
  simple(value: u8): void {
    if (value > MAX_OWN && value < 32) this.output.fail(Status.BadValue);
    this.head(Major.Simple, value);
  }

  unsigned(value: u64): void {
    this.head(Major.Unsigned, value);
  }

  signed(value: i64): void {
    this.head(value < 0 ? Major.Negative : Major.Unsigned, value < 0 ? ~value : value);
  }

  f32(value: f32): void {
    const half = halved(reinterpret<u32>(value));
    if (half < 0) this.put(Marker.Float32, reinterpret<u32>(value));
    else this.put(Marker.Float16, half);
  }

  f64(value: f64): void {
    const narrow = narrowed(reinterpret<u64>(value));
    if (narrow < 0) this.put(Marker.Float64, reinterpret<u64>(value));
    else this.f32(reinterpret<f32>(u32(narrow)));
  }

  /** Checked as UTF-8. */
  string(start: usize, length: u32): void {
    if (!isUtf8(start, start + length)) this.output.fail(Status.BadUtf8);
    this.head(Major.String, length);
    this.output.raw(start, length);
  }

  bytes(start: usize, length: u32): void {
    this.head(Major.Bytes, length);
    this.output.raw(start, length);
  }

  /** Its items come next. */
  array(count: u32): void {
    this.head(Major.Array, count);
  }

  /** Each key and its value come next. */
  map(count: u32): void {
    this.head(Major.Map, count);
  }

  /** Its value comes next. */
  tag(number: u64): void {
    this.head(Major.Tag, number);
  }

  /** An array whose count is not known yet. Its items come next, and then `end`. */
  startArray(): void {
    this.output.u8(u8(Major.Array | Marker.Indefinite));
  }

  startMap(): void {
    this.output.u8(u8(Major.Map | Marker.Indefinite));
  }

  end(): void {
    this.output.u8(u8(Marker.Break));
  }

  finish(): Status {
    return this.output.finish();
  }

  private head(major: Major, argument: u64): void {
    this.put(markerOf(major, argument), argument);
  }

  private put(marker: u32, argument: u64): void {
    this.output.u8(u8(marker));
    this.output.fixint(argument, widthOf(marker), true);
  }
}

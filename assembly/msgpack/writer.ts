import { Status } from "../wire/status";
import { isUtf8 } from "../wire/utf8";
import { Writer } from "../wire/writer";
import {
  arrayMarker,
  boolMarker,
  bytesMarker,
  extMarker,
  FLOAT32,
  FLOAT64,
  integerMarker,
  mapMarker,
  NIL,
  stringMarker,
  TIMESTAMP,
  widthOf,
} from "./format";

/**
 * Writes MessagePack values into any flavor, each in its smallest form. As with `Writer`, a caller
 * writes a whole message and checks what `finish` returns.
 */
@unmanaged
export class MessagePackWriter<Flavor> {
  output: Writer<Flavor>;

  /** A writer in static memory. Each call site has one of its own. */
  @inline
  static into<Flavor>(flavor: Flavor): MessagePackWriter<Flavor> {
    const writer = changetype<MessagePackWriter<Flavor>>(memory.data(offsetof<MessagePackWriter<Flavor>>(), 4));
    writer.output = Writer.into<Flavor>(flavor);
    return writer;
  }

  nil(): void {
    this.head(NIL, 0);
  }

  bool(value: bool): void {
    this.head(boolMarker(value), 0);
  }

  unsigned(value: u64): void {
    this.head(integerMarker(value, false), value);
  }

  signed(value: i64): void {
    this.head(integerMarker(value, value < 0), value);
  }

  f32(value: f32): void {
    this.head(FLOAT32, reinterpret<u32>(value));
  }

  f64(value: f64): void {
    this.head(FLOAT64, reinterpret<u64>(value));
  }

  /** Checked as UTF-8. */
  string(start: usize, length: u32): void {
    if (!isUtf8(start, start + length)) this.output.fail(Status.BadUtf8);
    this.head(stringMarker(length, false), length);
    this.output.raw(start, length);
  }

  bytes(start: usize, length: u32): void {
    this.head(bytesMarker(length, false), length);
    this.output.raw(start, length);
  }

  /** Its items come next. */
  array(count: u32): void {
    this.head(arrayMarker(count), count);
  }

  /** Each key and its value come next. */
  map(count: u32): void {
    this.head(mapMarker(count), count);
  }

  ext(type: i8, start: usize, length: u32): void {
    this.extHead(type, length);
    this.output.raw(start, length);
  }

  /** `seconds` are since 1970. */
  timestamp(seconds: i64, nanoseconds: u32): void {
    if (nanoseconds > 999_999_999) this.output.fail(Status.BadValue);
    const packed = (u64(nanoseconds) << 34) | seconds;
    const size: u32 = u64(seconds) >> 34 ? 12 : packed >> 32 ? 8 : 4;
    this.extHead(TIMESTAMP, size);
    if (size === 12) this.output.fixint(nanoseconds, 4, true);
    this.output.fixint(size === 12 ? seconds : packed, min(size, 8), true);
  }

  finish(): Status {
    return this.output.finish();
  }

  private extHead(type: i8, length: u32): void {
    this.head(extMarker(length), length);
    this.output.i8(type);
  }

  private head(marker: u32, argument: u64): void {
    this.output.u8(u8(marker));
    this.output.fixint(argument, widthOf(marker), true);
  }
}

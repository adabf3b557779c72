import { Reader } from "./reader";
import { Status } from "./status";
import { isUtf8 } from "./utf8";
import { Writer } from "./writer";

/** The bytes of a string or a byte string. They lie somewhere else: after reading, in the input. */
@unmanaged
export class Span {
  start: usize;
  length: u32;

  set(start: usize, length: u32): void {
    this.start = start;
    this.length = length;
  }

  @inline
  write<Flavor>(writer: Writer<Flavor>, max: u32, isText: bool): void {
    if (this.length > max) writer.fail(Status.TooLong);
    else if (isText) writer.string(this.start, this.length);
    else writer.bytes(this.start, this.length);
  }

  @inline
  read(reader: Reader, max: u32, isText: bool): void {
    const length = reader.length();
    if (length > max) reader.fail(Status.TooLong);
    const start = reader.cursor;
    this.set(start, reader.skip(length) ? length : 0);
    if (isText && !isUtf8(start, reader.cursor)) reader.fail(Status.BadUtf8);
  }
}

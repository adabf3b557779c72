// Each call works on a copy of the host's slice. So a failed call leaves the slice as it was, and
// a slice that lies in its own bytes cannot change under us.

import { Slice } from "../flavors/slice";
import { Reader } from "../wire/reader";
import { Status } from "../wire/status";
import { Writer } from "../wire/writer";
import { isInside } from "./buffer";

const COPY: usize = memory.data(offsetof<Slice>(), 4);
const WRITER: usize = memory.data(offsetof<Writer<Storage>>(), 4);
const READER: usize = memory.data(offsetof<Reader>(), 8);

/** The copy of the current call's slice. */
export function current(): Slice {
  return changetype<Slice>(COPY);
}

/** A flavor that stores as `Slice` does, or only counts, as `Size` does, where the address is zero. One writer serves both. */
@unmanaged
export class Storage {
  get length(): usize {
    return current().length;
  }

  push(byte: u8): bool {
    const length = this.length;
    if (length === current().capacity) return false;
    this.patch(length, byte);
    current().length = length + 1;
    return true;
  }

  extend(start: usize, length: usize): bool {
    for (let index: usize = 0; index < length; index++) {
      if (!this.push(load<u8>(start + index))) return false;
    }
    return true;
  }

  finish(): bool {
    return true;
  }

  patch(index: usize, byte: u8): void {
    if (current().start && index < current().capacity) store<u8>(current().start + index, byte);
  }
}

/** A writer on the slice. It has failed already, with `BadValue`, unless the slice is sound and `valid` holds. */
export function writerOn(slice: Slice, valid: bool): Writer<Storage> {
  const writer = changetype<Writer<Storage>>(WRITER);
  writer.status = valid && open(slice) ? Status.Ok : Status.BadValue;
  return writer;
}

export function endWrite(slice: Slice): Status {
  const status = changetype<Writer<Storage>>(WRITER).status;
  if (status === Status.Ok) slice.length = current().length;
  return status;
}

/** A reader of the slice's unread bytes. It has failed already unless `size` bytes can be stored at `result`. */
export function readerOn(slice: Slice, result: usize, size: usize): Reader {
  const reader = changetype<Reader>(READER);
  const copy = current();
  const valid = open(slice) && copy.start !== 0 && isInside(result, size);
  reader.reset(copy.start + copy.length, copy.capacity - copy.length);
  if (!valid) reader.fail(Status.BadValue);
  return reader;
}

/** Stores the low `size` bytes of a value. Past eight, they are the reader's `high`. */
export function endRead(slice: Slice, result: usize, size: usize, value: u64): Status {
  const reader = changetype<Reader>(READER);
  if (reader.status !== Status.Ok) return reader.status;
  slice.length = reader.cursor - current().start;
  for (let index: usize = 0; index < size; index++) {
    store<u8>(result + index, u8((index < 8 ? value : reader.high) >> (8 * index)));
  }
  return Status.Ok;
}

/** Stores a slice of the last `length` bytes that were read, with none of them used. */
export function endReadSlice(slice: Slice, result: usize, length: usize): Status {
  const reader = changetype<Reader>(READER);
  reader.high = 0;
  return endRead(slice, result, offsetof<Slice>(), (u64(length) << 32) | (reader.cursor - length));
}

function open(slice: Slice): bool {
  const copy = current();
  if (!isInside(changetype<usize>(slice), offsetof<Slice>())) return false;
  copy.start = slice.start;
  copy.capacity = copy.start ? slice.capacity : usize.MAX_VALUE;
  copy.length = slice.length;
  return !copy.start || (isInside(copy.start, copy.capacity) && copy.length <= copy.capacity);
}

// include/postcard.h says what each of these does.

import { Cobs, openFrame } from "../flavors/cobs";
import { takeChecksum } from "../flavors/crc";
import { Digest } from "../flavors/digest";
import { Slice } from "../flavors/slice";
import { Status } from "../wire/status";
import { isInside, isWidth } from "./buffer";
import { current, endRead, endReadSlice, endWrite, readerOn, Storage, writerOn } from "./slices";

/** `postcard_crc` in the header. */
@unmanaged
class Parameters {
  poly: u64;
  init: u64;
  xorout: u64;
  width: u32;
  refin: u16;
  refout: u16;
}

/** Zero if the parameters are not sound. */
function digestAt(at: usize): usize {
  if (!isInside(at, offsetof<Parameters>())) return 0;
  const crc = changetype<Parameters>(at);
  const width = crc.width;
  if (!isWidth(width, 64)) return 0;
  return changetype<usize>(Digest.of(width, crc.poly, crc.init, crc.refin !== 0, crc.refout !== 0, crc.xorout));
}

export function put_crc(slice: Slice, parameters: usize): Status {
  const digest = changetype<Digest>(digestAt(parameters));
  const writer = writerOn(slice, changetype<usize>(digest) !== 0);
  if (writer.status === Status.Ok) {
    const start = current().start;
    writer.fixint(digest.value(digest.update(digest.init, start, start ? current().length : 0)), digest.size, false);
  }
  return endWrite(slice);
}

export function get_crc(slice: Slice, parameters: usize): Status {
  const digest = digestAt(parameters);
  const reader = readerOn(slice, digest ? parameters : 0, 0);
  if (reader.status === Status.Ok) takeChecksum<Digest>(reader, changetype<Digest>(digest), current().start);
  return endRead(slice, 0, 0, 0);
}

export function put_frame(slice: Slice, start: usize, length: usize): Status {
  const writer = writerOn(slice, isInside(start, length));
  if (writer.status === Status.Ok) {
    const cobs = Cobs.around<Storage>(writer.flavor);
    if (!cobs.extend(start, length) || !cobs.finish()) writer.fail(Status.BufferFull);
  }
  return endWrite(slice);
}

export function get_frame(slice: Slice, result: usize): Status {
  const reader = readerOn(slice, result, offsetof<Slice>());
  if (reader.status !== Status.Ok) return reader.status;
  const next = openFrame(reader);
  const length = reader.remaining;
  reader.skip(length);
  const status = endReadSlice(slice, result, length);
  // Even a bad frame is passed over, so that the next call finds the next one.
  slice.length = next - current().start;
  return status;
}

import { Reader } from "../wire/reader";
import { Status } from "../wire/status";

/**
 * Passes bytes to the flavor beneath it, and at the end adds their checksum. As in the Rust crate,
 * that is little-endian whatever the algorithm. `Algorithm` is `Digest`, or a faster class like it.
 */
@unmanaged
export class Crc<Flavor, Algorithm> {
  register: u64;
  flavor: Flavor;
  digest: Algorithm;

  @inline
  static around<Flavor, Algorithm>(flavor: Flavor, digest: Algorithm): Crc<Flavor, Algorithm> {
    const crc = changetype<Crc<Flavor, Algorithm>>(memory.data(offsetof<Crc<Flavor, Algorithm>>(), 8));
    crc.register = digest.init;
    crc.flavor = flavor;
    crc.digest = digest;
    return crc;
  }

  push(byte: u8): bool {
    this.register = this.digest.push(this.register, byte);
    return this.flavor.push(byte);
  }

  extend(start: usize, length: usize): bool {
    this.register = this.digest.update(this.register, start, length);
    return this.flavor.extend(start, length);
  }

  finish(): bool {
    const checksum = this.digest.value(this.register);
    for (let index: u32 = 0; index < this.digest.size; index++) {
      if (!this.flavor.push(u8(checksum >> (8 * index)))) return false;
    }
    return this.flavor.finish();
  }
}

/** Takes a checksum from the reader, and checks it against the bytes from `start` up to it. */
export function takeChecksum<Algorithm>(reader: Reader, digest: Algorithm, start: usize): Status {
  const expected = digest.value(digest.update(digest.init, start, reader.cursor - start));
  if (reader.fixint(digest.size, false) !== expected) reader.fail(Status.BadCrc);
  return reader.status;
}

/** Whether the bytes from `start` to `end` finish with the checksum of the rest of them. */
export function endsInChecksum<Algorithm>(digest: Algorithm, start: usize, end: usize): bool {
  const size = min<usize>(digest.size, end - start);
  return takeChecksum<Algorithm>(Reader.over(end - size, size), digest, start) === Status.Ok;
}

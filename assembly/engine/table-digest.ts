import { Digest } from "../flavors/digest";

const TABLE: usize = 256 * 8;

/** A `Digest` that takes eight bytes in a step, through 16 KiB of tables that lie after it. */
@unmanaged
export class TableDigest {
  init: u64;
  size: u32;
  private digest: Digest;
  /** A bool, in a whole word so that the tables stay aligned. */
  private bigEndian: u64;

  static readonly BYTES: usize = offsetof<TableDigest>() + 8 * TABLE;

  /** Builds one at `address`. Table n holds the effect of a byte that n more bytes follow. */
  static at(address: usize, digest: Digest, bigEndian: bool): TableDigest {
    const self = changetype<TableDigest>(address);
    self.digest = digest;
    self.bigEndian = u64(bigEndian);
    self.init = self.turn(digest.init);
    self.size = digest.size;
    const tables = address + offsetof<TableDigest>();
    for (let entry: usize = 0; entry < 8 * TABLE; entry += 8) {
      const effect =
        entry < TABLE ? self.turn(digest.push(0, u8(entry >> 3))) : self.push(load<u64>(tables + entry - TABLE), 0);
      store<u64>(tables + entry, effect);
    }
    return self;
  }

  push(register: u64, byte: u8): u64 {
    return this.lookup(0, register ^ byte) ^ (register >> 8);
  }

  /** Loads up to seven bytes past the end, which the engine's slack allows. */
  update(register: u64, start: usize, length: usize): u64 {
    for (const end = start + length; start < end; start += 8) {
      const bits = u64(min<usize>(end - start, 8)) << 3;
      // Zeros have no effect on an empty register, so a short tail is a whole word with zeros before it.
      register = this.fold((register ^ load<u64>(start)) << (64 - bits)) ^ ((register >> 1) >> (bits - 1));
    }
    return register;
  }

  /** The flavors put the lowest byte first, so a big-endian checksum comes reversed. */
  value(register: u64): u64 {
    const checksum = this.digest.value(this.turn(register));
    return this.bigEndian ? bswap(checksum) >> u64(64 - 8 * this.size) : checksum;
  }

  /** To and from a register whose lowest byte meets the next input byte, so that one loop serves every algorithm. */
  private turn(register: u64): u64 {
    return this.digest.refin ? register : bswap(register);
  }

  @inline
  private fold(word: u64): u64 {
    const low = this.lookup(7, word) ^ this.lookup(6, word >> 8) ^ this.lookup(5, word >> 16);
    const middle = this.lookup(4, word >> 24) ^ this.lookup(3, word >> 32) ^ this.lookup(2, word >> 40);
    return low ^ middle ^ this.lookup(1, word >> 48) ^ this.lookup(0, word >> 56);
  }

  @inline
  private lookup(table: usize, byte: u64): u64 {
    return load<u64>(changetype<usize>(this) + (usize(byte & 0xff) << 3) + (offsetof<TableDigest>() + table * TABLE));
  }
}

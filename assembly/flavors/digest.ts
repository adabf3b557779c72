/**
 * Any CRC of 8, 16, 32 or 64 bits, from the catalogue's parameters. It works a bit at a time and
 * needs no table.
 *
 * A digest keeps no state: the caller threads a register from `init` through `update` to `value`.
 */
@unmanaged
export class Digest {
  /** Like a register, it is reflected into the low bits when the input is, and otherwise shifted to the top. */
  private poly: u64;
  init: u64;
  private xorout: u64;
  /** The checksum's size in bytes. */
  size: u32;
  refin: bool;
  private refout: bool;

  @inline
  static of(width: u32, poly: u64, init: u64, refin: bool, refout: bool, xorout: u64): Digest {
    return changetype<Digest>(memory.data(offsetof<Digest>(), 8)).define(width, poly, init, refin, refout, xorout);
  }

  define(width: u32, poly: u64, init: u64, refin: bool, refout: bool, xorout: u64): Digest {
    this.poly = refin ? reflect(poly, width) : poly << (64 - width);
    this.init = refin ? reflect(init, width) : init << (64 - width);
    this.xorout = xorout;
    this.size = width >> 3;
    this.refin = refin;
    this.refout = refout;
    return this;
  }

  push(register: u64, byte: u8): u64 {
    const poly = this.poly;
    const refin = this.refin;
    let bits = register ^ (u64(byte) << (refin ? 0 : 56));
    for (let step = 0; step < 8; step++) {
      bits = refin ? (bits >> 1) ^ (-(bits & 1) & poly) : (bits << 1) ^ (-(bits >> 63) & poly);
    }
    return bits;
  }

  update(register: u64, start: usize, length: usize): u64 {
    for (let index: usize = 0; index < length; index++) register = this.push(register, load<u8>(start + index));
    return register;
  }

  /** The checksum that a register stands for. */
  value(register: u64): u64 {
    const width = this.size << 3;
    const bits = this.refin ? register : register >> (64 - width);
    return (this.refin === this.refout ? bits : reflect(bits, width)) ^ this.xorout;
  }
}

function reflect(value: u64, width: u32): u64 {
  let reflected: u64 = 0;
  for (let bit: u32 = 0; bit < width; bit++) reflected = (reflected << 1) | ((value >> bit) & 1);
  return reflected;
}

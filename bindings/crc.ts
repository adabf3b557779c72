/** A CRC algorithm, in the terms of the catalogue at https://reveng.sourceforge.io/crc-catalogue/. */
export interface Crc {
  readonly width: 8 | 16 | 32 | 64;
  /** Unreflected, and without its top bit. */
  readonly poly: number | bigint;
  readonly init: number | bigint;
  readonly refin: boolean;
  readonly refout: boolean;
  readonly xorout: number | bigint;
  /** `"be"` sends the checksum's high byte first. Default: `"le"`, as in the Rust crate. */
  readonly order?: "le" | "be" | undefined;
}

type Word = number | bigint;

/* @__NO_SIDE_EFFECTS__ */
function algorithm(width: Crc["width"], poly: Word, init: Word, reflected: boolean, xorout: Word): Crc {
  return Object.freeze({ width, poly, init, refin: reflected, refout: reflected, xorout });
}

const ECMA_POLY = 0x42f0e1eba9ea3693n;
const ONES_64 = 0xffffffffffffffffn;

// Named as in Rust's `crc` crate.
export const CRC_8_SMBUS: Crc = algorithm(8, 0x07, 0, false, 0);
export const CRC_16_IBM_SDLC: Crc = algorithm(16, 0x1021, 0xffff, true, 0xffff);
export const CRC_16_MODBUS: Crc = algorithm(16, 0x8005, 0xffff, true, 0);
export const CRC_16_USB: Crc = algorithm(16, 0x8005, 0xffff, true, 0xffff);
export const CRC_16_XMODEM: Crc = algorithm(16, 0x1021, 0, false, 0);
export const CRC_16_IBM_3740: Crc = algorithm(16, 0x1021, 0xffff, false, 0);
export const CRC_32_ISCSI: Crc = algorithm(32, 0x1edc6f41, 0xffffffff, true, 0xffffffff);
export const CRC_32_ISO_HDLC: Crc = algorithm(32, 0x04c11db7, 0xffffffff, true, 0xffffffff);
export const CRC_64_ECMA_182: Crc = algorithm(64, ECMA_POLY, 0n, false, 0n);
export const CRC_64_XZ: Crc = algorithm(64, ECMA_POLY, ONES_64, true, ONES_64);

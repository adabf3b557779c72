// Every algorithm of 8, 16, 32 or 64 bits in Greg Cook's catalogue: https://reveng.sourceforge.io/crc-catalogue/

import type { Crc } from "../bindings/crc.js";

/** The name, then poly, init and xorout in hex, then `r` if it is reflected. */
const CATALOGUE = `
  8_AUTOSAR 2f ff ff, 8_BLUETOOTH a7 0 0 r, 8_CDMA2000 9b ff 0, 8_DARC 39 0 0 r, 8_DVB_S2 d5 0 0, 8_GSM_A 1d 0 0,
  8_GSM_B 49 0 ff, 8_HITAG 1d ff 0, 8_I_432_1 7 0 55, 8_I_CODE 1d fd 0, 8_LTE 9b 0 0, 8_MAXIM_DOW 31 0 0 r,
  8_MIFARE_MAD 1d c7 0, 8_NRSC_5 31 ff 0, 8_OPENSAFETY 2f 0 0, 8_ROHC 7 ff 0 r, 8_SAE_J1850 1d ff ff,
  8_SMBUS 7 0 0, 8_TECH_3250 1d ff 0 r, 8_WCDMA 9b 0 0 r, 16_ARC 8005 0 0 r, 16_CDMA2000 c867 ffff 0,
  16_CMS 8005 ffff 0, 16_DDS_110 8005 800d 0, 16_DECT_R 589 0 1, 16_DECT_X 589 0 0, 16_DNP 3d65 0 ffff r,
  16_EN_13757 3d65 0 ffff, 16_GENIBUS 1021 ffff ffff, 16_GSM 1021 0 ffff, 16_IBM_3740 1021 ffff 0,
  16_IBM_SDLC 1021 ffff ffff r, 16_ISO_IEC_14443_3_A 1021 c6c6 0 r, 16_KERMIT 1021 0 0 r, 16_LJ1200 6f63 0 0,
  16_M17 5935 ffff 0, 16_MAXIM_DOW 8005 0 ffff r, 16_MCRF4XX 1021 ffff 0 r, 16_MODBUS 8005 ffff 0 r,
  16_NRSC_5 80b ffff 0 r, 16_OPENSAFETY_A 5935 0 0, 16_OPENSAFETY_B 755b 0 0, 16_PROFIBUS 1dcf ffff ffff,
  16_RIELLO 1021 b2aa 0 r, 16_SPI_FUJITSU 1021 1d0f 0, 16_T10_DIF 8bb7 0 0, 16_TELEDISK a097 0 0,
  16_TMS37157 1021 89ec 0 r, 16_UMTS 8005 0 0, 16_USB 8005 ffff ffff r, 16_XMODEM 1021 0 0, 32_AIXM 814141ab 0 0,
  32_AUTOSAR f4acfb13 ffffffff ffffffff r, 32_BASE91_D a833982b ffffffff ffffffff r,
  32_BZIP2 4c11db7 ffffffff ffffffff, 32_CD_ROM_EDC 8001801b 0 0 r, 32_CKSUM 4c11db7 0 ffffffff,
  32_ISCSI 1edc6f41 ffffffff ffffffff r, 32_ISO_HDLC 4c11db7 ffffffff ffffffff r, 32_JAMCRC 4c11db7 ffffffff 0 r,
  32_MEF 741b8cd7 ffffffff 0 r, 32_MPEG_2 4c11db7 ffffffff 0, 32_XFER af 0 0, 64_ECMA_182 42f0e1eba9ea3693 0 0,
  64_GO_ISO 1b ffffffffffffffff ffffffffffffffff r, 64_MS 259c84cba6426349 ffffffffffffffff 0 r,
  64_NVME ad93d23594c93659 ffffffffffffffff ffffffffffffffff r, 64_REDIS ad93d23594c935a9 0 0 r,
  64_WE 42f0e1eba9ea3693 ffffffffffffffff ffffffffffffffff,
  64_XZ 42f0e1eba9ea3693 ffffffffffffffff ffffffffffffffff r`;

/** Other names that can mean only one. "CRC-16" and "CCITT" each mean several, so they are not here. */
const ALIASES: Record<string, string> = {
  32: "32ISOHDLC",
  "32C": "32ISCSI",
  "32CASTAGNOLI": "32ISCSI",
  "16CCITTFALSE": "16IBM3740",
  "16X25": "16IBMSDLC",
  "8MAXIM": "8MAXIMDOW",
};

export function crcCatalogue(): Map<string, Crc> {
  const entries = CATALOGUE.split(",").map((entry): [string, Crc] => {
    const [name, ...fields] = entry.trim().split(" ");
    const [poly, init, xorout] = fields.slice(0, 3).map((field) => BigInt(`0x${field}`));
    const reflected = fields.length > 3;
    return [
      `CRC_${name}`,
      { width: Number.parseInt(name, 10) as Crc["width"], poly, init, refin: reflected, refout: reflected, xorout },
    ];
  });
  return new Map(entries);
}

/** The catalogue's names that a spelling can stand for. Case, punctuation, "CRC" and even the width may be left out. */
export function crcNamesFor(spelling: string): string[] {
  const normalize = (name: string): string =>
    name
      .toUpperCase()
      .replace(/[^A-Z\d]/g, "")
      .replace(/^CRC/, "");
  const wanted = ALIASES[normalize(spelling)] ?? normalize(spelling);
  const names = [...crcCatalogue().keys()];
  const exact = names.filter((name) => normalize(name) === wanted);
  return exact.length ? exact : names.filter((name) => normalize(name.replace(/\d+/, "")) === wanted);
}

/** A name of the catalogue as people write it: `CRC-16/IBM-SDLC`. */
export function showCrcName(name: string): string {
  return name.replace(/^CRC_(\d+)_/, "CRC-$1/").replaceAll("_", "-");
}

export function nameOfCrc(crc: Crc): string | undefined {
  const keys = ["width", "poly", "init", "refin", "refout", "xorout"] as const;
  return [...crcCatalogue()].find(([, known]) => keys.every((key) => BigInt(known[key]) === BigInt(crc[key])))?.[0];
}

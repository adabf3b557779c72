// One CRC algorithm as code. It goes bit by bit, since a table would take a kilobyte of RAM.

import type { Crc } from "../../../bindings/crc.js";
import type { Pieces } from "./core.js";

/** The register is always reflected, and shifts right. `refin` and `refout` only choose the order of bits. */
export function checksumPieces({ width, poly, init, refin, refout, xorout }: Crc): Pieces {
  const halves = (word: number | bigint): number[] => {
    const reflected = BigInt(`0b${[...BigInt(word).toString(2).padStart(width, "0")].reverse().join("")}`);
    return [reflected, reflected >> 32n].map((half) => Number(BigInt.asIntN(32, half)));
  };
  const [polyLow, polyHigh] = halves(poly);
  const [initLow, initHigh] = halves(init);
  const mask = Array.from({ length: width / 8 }, (_, i) => (BigInt(xorout) >> BigInt(8 * i)) & 255n);
  const isWide = width > 32;
  const step = isWide
    ? `low = (low >>> 1) ^ ((high & 1) << 31) ^ (carry ? ${polyLow} : 0);
      high = (high >>> 1) ^ (carry ? ${polyHigh} : 0);`
    : `low = (low >>> 1) ^ (carry ? ${polyLow} : 0);`;
  return [
    `
function checksum(bytes, end) {
  var low = ${initLow};${isWide ? `\n  var high = ${initHigh};` : ""}
  for (var i = 0; i < end; i++) {
    for (var bit = 0; bit < 8; bit++) {
      var carry = (low ^ (bytes[i] >> ${refin ? "bit" : "(7 - bit)"})) & 1;
      ${step}
    }
  }
  var sum = new Uint8Array([${mask.join(", ")}]);
  for (i = 0; i < ${width}; i++) {
    var to = ${refout ? "i" : `${width - 1} - i`};
    sum[to >> 3] ^= ((${isWide ? "i < 32 ? low >> i : high >> (i - 32)" : "low >> i"}) & 1) << (to & 7);
  }
  return sum;
}`,

    `
function hasChecksumAt(bytes, at) {
  var sum = checksum(bytes, at);
  for (var i = 0; i < sum.length; i++) if (at < 0 || sum[i] !== bytes[at + i]) return false;
  return true;
}`,
  ];
}

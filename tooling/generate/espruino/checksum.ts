// One CRC algorithm as code. It takes four bits at a time, since a table for eight would take a kilobyte of RAM.

import { CRC_32_ISO_HDLC, type Crc } from "../../../bindings/crc.js";
import { reflect } from "../reflect.js";
import type { Pieces } from "./core.js";

/**
 * A register of one or two 32-bit words. With `refin` it is reflected, lies in the low bits and shifts right.
 * Otherwise it lies in the high bits and shifts left. Either way, bits that leave it need no mask.
 */
interface Register {
  /** The variables, least significant first. */
  words: string[];
  /** The statements that take in `bytes[i]`. */
  step: string[];
}

export function checksumPieces(crc: Crc): Pieces {
  const { words, step } = registerOf(crc);
  const start = wordsOf(aligned(crc.init, crc));
  const table = Array.from({ length: 16 }, (_, nibble) => wordsOf(tableEntry(nibble, crc)));
  const loop = `for (var i = 0; i < end; i++) {\n    ${step.join("\n    ")}\n  }`;
  const native = isNative(crc) ? "if (isEspruino && E.CRC32) crc = ~E.CRC32(copy(bytes, 0, end));\n  else " : "";
  return [
    ...words.map((word, i) => `var ${word}Table = new Int32Array([${table.map((entry) => entry[i]).join(", ")}]);`),

    `
function reflect(word) {
  word = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  word = ((word >>> 2) & 0x33333333) | ((word & 0x33333333) << 2);
  word = ((word >>> 4) & 0x0f0f0f0f) | ((word & 0x0f0f0f0f) << 4);
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}`,

    `
// The CRC of the bytes before the end, low byte first.
function checksum(bytes, end) {
  ${words.map((word, i) => `var ${word} = ${start[i]};`).join("\n  ")}
  ${native}${loop}
  return new Uint8Array(new Int32Array([${resultOf(words, crc).join(", ")}]).buffer, 0, ${crc.width / 8});
}`,

    `
function hasChecksumAt(bytes, at) {
  var sum = checksum(bytes, at);
  for (var i = 0; i < sum.length; i++) if (at < 0 || sum[i] !== bytes[at + i]) return false;
  return true;
}`,
  ];
}

function registerOf({ width, refin }: Crc): Register {
  if (width <= 32) {
    const shift = refin ? "crc = (crc >>> 4) ^ crcTable[crc & 15];" : "crc = (crc << 4) ^ crcTable[crc >>> 28];";
    return { words: ["crc"], step: [refin ? "crc ^= bytes[i];" : "crc ^= bytes[i] << 24;", shift, shift] };
  }
  const shift = refin
    ? [
        "nibble = low & 15;",
        "low = (low >>> 4) ^ (high << 28) ^ lowTable[nibble];",
        "high = (high >>> 4) ^ highTable[nibble];",
      ]
    : [
        "nibble = high >>> 28;",
        "high = (high << 4) ^ (low >>> 28) ^ highTable[nibble];",
        "low = (low << 4) ^ lowTable[nibble];",
      ];
  const step = [refin ? "low ^= bytes[i];" : "high ^= bytes[i] << 24;", `var ${shift[0]}`, ...shift.slice(1), ...shift];
  return { words: ["low", "high"], step };
}

/** Whether `E.CRC32` computes this register. The smallest builds lack that function. */
function isNative({ width, poly, init, refin }: Crc): boolean {
  return width === 32 && refin && Number(poly) === CRC_32_ISO_HDLC.poly && Number(init) === CRC_32_ISO_HDLC.init;
}

/** An expression for each word of the finished CRC. */
function resultOf(words: string[], { width, refin, refout, xorout }: Crc): string[] {
  const masks = wordsOf(BigInt(xorout));
  const ordered = refin === refout ? words : words.toReversed().map((word) => `reflect(${word})`);
  return ordered.map((word, i) => {
    const low = refout || width >= 32 ? word : `(${word} >>> ${32 - width})`;
    return masks[i] ? `${low} ^ ${masks[i]}` : low;
  });
}

/** What a nibble leaves in the register once it has been shifted out. */
function tableEntry(nibble: number, crc: Crc): bigint {
  const poly = aligned(crc.poly, crc);
  const bits = Math.max(crc.width, 32);
  let register = BigInt(nibble) << BigInt(crc.refin ? 0 : bits - 4);
  for (let i = 0; i < 4; i++) {
    const carry = crc.refin ? register & 1n : register >> BigInt(bits - 1);
    register = (crc.refin ? register >> 1n : BigInt.asUintN(bits, register << 1n)) ^ (carry * poly);
  }
  return register;
}

/** A parameter as it lies in the register. */
function aligned(parameter: number | bigint, { width, refin }: Crc): bigint {
  if (!refin) return BigInt(parameter) << BigInt(Math.max(32 - width, 0));
  return reflect(parameter, width);
}

/** Signed, since Espruino keeps a larger number as a float. */
function wordsOf(register: bigint): number[] {
  return [register, register >> 32n].map((word) => Number(BigInt.asIntN(32, word)));
}

// Finds which checksum of the CRC catalogue some frames end in.

import type { Crc } from "../../bindings/crc.js";
import { messageOf } from "../../bindings/engine/encode.js";
import type { Plan } from "../../bindings/engine/plan.js";
import { crcCatalogue } from "../crc-names.js";
import { framePlan } from "./frames.js";

export interface Checksum {
  name: string;
  crc: Crc;
  /** Whether a payload ends in it. */
  ends(payload: Uint8Array): boolean;
}

/** Every algorithm is tried on this many different frames, or on fewer if they exceed `TRIED_BYTES`. */
const TRIED_FRAMES = 48;
const TRIED_BYTES = 1 << 16;

let all: Checksum[] | undefined;

function catalogue(): Checksum[] {
  all ??= [...crcCatalogue()].flatMap(([name, crc]) => {
    const size = crc.width / 8;
    let plan: Plan | undefined;
    return (size > 1 ? (["le", "be"] as const) : (["le"] as const)).map((order) => ({
      name,
      crc: { ...crc, order },
      ends(payload: Uint8Array): boolean {
        const length = payload.length - size;
        if (length < 1) return false;
        plan ??= framePlan({ crc });
        const message = messageOf(plan, payload.subarray(0, length), false);
        for (let index = 0; index < size; index++) {
          if (message[length + index] !== payload[length + (order === "le" ? index : size - 1 - index)]) return false;
        }
        return true;
      },
    }));
  });
  return all;
}

/** The checksums that match too many frames for chance, by at least `bits` of evidence. The best comes first. */
export function checksumsOf(
  payloads: Uint8Array[],
  bits: number,
  width?: number,
): { checksum: Checksum; evidence: number }[] {
  // A frame that repeats is no new evidence, and a run of one byte, as in erased flash, may end in a checksum by chance.
  const step = Math.ceil(payloads.length / (8 * TRIED_FRAMES));
  const spread = payloads.filter((payload, index) => index % step === 0 && payload.some((byte) => byte !== payload[0]));
  const distinct = [...new Map(spread.map((payload) => [payload.join(), payload])).values()];
  const stride = Math.ceil(distinct.length / TRIED_FRAMES);
  let room = TRIED_BYTES;
  const tried = distinct.filter((payload, index) => {
    room -= index % stride ? 0 : payload.length;
    return index % stride === 0 && (room > 0 || index < 4 * stride);
  });
  return catalogue()
    .filter(({ crc }) => crc.width === (width ?? crc.width))
    .map((checksum) => {
      const matches = tried.filter(checksum.ends).length;
      return { checksum, matches, evidence: matches * checksum.crc.width - bitsToChoose(matches, tried.length) };
    })
    .filter(({ evidence, matches }) => evidence >= bits && 5 * matches >= tried.length)
    .sort((one, other) => other.evidence - one.evidence);
}

/** log2 of the number of ways to choose `some` of `all`. */
function bitsToChoose(some: number, all: number): number {
  let bits = 0;
  for (let index = 0; index < some; index++) bits += Math.log2((all - index) / (index + 1));
  return bits;
}

// Weighs the evidence for each framing and checksum, from the bytes alone.

import { PREFIXES } from "../../bindings/options.js";
import { checksumsOf } from "./checksums.js";
import { type Finding, tally } from "./finding.js";
import { type Accept, type Cut, cutCobs, cutPrefixed } from "./frames.js";
import type { Window } from "./windows.js";

/** One in sixteen million, which allows for the thousand pairs of a framing and a checksum that are tried. */
const SURE_BITS = 24;
/** Frames that end exactly with the capture are evidence of their own. */
const SURE_BITS_IF_EXACT = 14;

/** One way to cut the capture. */
export interface Framing extends Omit<Finding, "type"> {
  cut: Cut;
  /** Whether the bytes prove it with no help from a type. */
  isProven: boolean;
  /** Cuts again, and keeps only the frames that pass a test. That finds the frames after a damaged length. */
  recut?(accept: Accept): Cut;
}

/** Every framing that the capture may have. `lines` are given if each line may be a message. */
export function framingsOf(windows: Window[], lines: Uint8Array[] | undefined): Framing[] {
  return [cobsIn(windows), ...(lines ? [linesIn(lines)] : PREFIXES.map((prefix) => prefixIn(windows, prefix)))].flat();
}

/** The evidence that a checksum needs, in bits. */
export function bitsFor({ isExact }: Cut): number {
  return isExact ? SURE_BITS_IF_EXACT : SURE_BITS;
}

/**
 * The forms of a framing whose checksums the frames prove. If there are none, the `plain` framing, and the forms whose
 * checksums need a type to confirm them, as when the device sends one frame again and again.
 */
function withChecksums(plain: Framing): Framing[] {
  const found = checksumsOf(plain.cut.payloads, SURE_BITS_IF_EXACT).slice(0, 2);
  const ways = found.map(({ checksum, evidence }): Framing => {
    const cut = plain.recut?.(checksum.ends) ?? plain.cut;
    const isProven = evidence >= bitsFor(plain.cut);
    return { framing: plain.framing, checksum, cut, isProven, ...tally(cut, checksum.ends) };
  });
  return ways.some(({ isProven }) => isProven) ? ways.filter(({ isProven }) => isProven) : [plain, ...ways];
}

function linesIn(payloads: Uint8Array[]): Framing[] {
  const cut = { payloads, failed: 0, isExact: true, start: 0 };
  return withChecksums({ framing: { lines: true }, cut, isProven: false, ...tally(cut) });
}

function cobsIn(windows: Window[]): Framing[] {
  const cut = cutCobs(windows);
  const { payloads, failed, isExact } = cut;
  // About one in a hundred runs between the zeros of other data is well-formed. Those that hold only zeros are far commoner.
  const filled = payloads.filter((payload) => payload.some((byte) => byte)).length;
  const isSteady = payloads.filter(({ length }) => length).length > 20 * (failed + 1);
  const isProven = isExact
    ? filled > 0 && (filled > 1 || payloads[0].length < 254)
    : filled >= 3 && filled > 0.5 * (payloads.length + failed);
  return withChecksums({ framing: { cobs: true }, cut, isProven: isProven || isSteady, ...tally(cut) });
}

function prefixIn(windows: Window[], prefix: (typeof PREFIXES)[number]): Framing[] {
  const cut = cutPrefixed(windows, prefix);
  const { headers, failed, isExact } = cut;
  const { length } = headers;
  const evidence = regularityOf(headers, windows);
  const isWide = headers.every((header) => header.length > 1);
  const repeats = new Set(headers.map(String)).size < length / 2;
  const isRegular = isExact
    ? evidence > 8 || (isWide && length > 1)
    : evidence > SURE_BITS + length / 2 && repeats && length > 20 * failed;
  // Lines of text are regular too, and any character is a length.
  const isText = windows.every(({ bytes }) =>
    bytes.every((byte) => (byte >= 9 && byte <= 13) || (byte >= 32 && byte < 127)),
  );
  const recut = (accept: Accept): Cut => cutPrefixed(windows, prefix, accept);
  return withChecksums({ framing: { prefix }, cut, isProven: isRegular && !isText, recut, ...tally(cut) });
}

/** In bits, how much better each length is predicted by the earlier lengths than by the frequency of bytes in the capture. */
function regularityOf(headers: Uint8Array[], windows: Window[]): number {
  const counts = new Float64Array(256).fill(0.5);
  for (const { bytes } of windows) for (const byte of bytes) counts[byte]++;
  const total = counts.reduce((sum, count) => sum + count);
  const seen = new Map<string, number>();
  const NOVELTY = 4;
  return headers.reduce((bits, header, index) => {
    const [key, chance] = [header.join(), header.reduce((product, byte) => (product * counts[byte]) / total, 1)];
    const before = seen.get(key) ?? 0;
    seen.set(key, before + 1);
    return bits + Math.log2((before + NOVELTY * chance) / (index + NOVELTY) / chance);
  }, 0);
}

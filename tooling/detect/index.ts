// Finds a capture's framing, its checksum, and the types that fit it. Any bytes can be cut into frames in some way, so a
// finding needs evidence that chance would not give.

import { Context } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Plan } from "../../bindings/engine/plan.js";
import { type CodecOptions, PREFIXES } from "../../bindings/options.js";
import { postcardPlan } from "../../bindings/postcard/plan.js";
import type { Shape } from "../../bindings/schema/shape.js";
import { showCrcName } from "../crc-names.js";
import { type Checksum, checksumsOf } from "./checksums.js";
import { type Accept, type Cut, cutCobs, cutPrefixed, cutUnframed, type Window } from "./frames.js";

export interface Finding {
  framing: Pick<CodecOptions, "cobs" | "prefix"> & { lines?: boolean };
  checksum?: Checksum | undefined;
  type?: string | undefined;
  /** Of the frames that were sampled, how many it explains. */
  good: number;
  total: number;
  /** Where the first whole frame starts, if that cannot be found from the capture's first byte. */
  start: number;
  slip?: Cut["slip"];
}

/** A type's name, and its shape if it can be read. */
export type Candidate = [name: string, shape: () => Shape | undefined];

export interface Detection {
  /** The best first. */
  findings: Finding[];
  /** How many of the types there was no time for. */
  untried: number;
  /** Whether the capture ends in erased flash, which was left out. */
  isPadded: boolean;
}

export const WINDOW_BYTES = 1 << 16;
export const WINDOWS = 4;
export const MAX_LINES = 5000;

/** One in sixteen million, which allows for the thousand pairs of a framing and a checksum that are tried. */
const SURE_BITS = 24;
/** Frames that end exactly with the capture are evidence of their own. */
const SURE_BITS_IF_EXACT = 14;
/** A type that explains fewer frames than this is not listed. */
const LEAST_SHARE = 0.25;
/** Findings this close to the best are listed beside it. */
const MARGIN = 0.05;
const LEAST_PADDING = 32;

/** Where the windows of a capture start. They are spread out, since it may begin with a boot log or with erased flash. */
export function windowStarts(size: number): number[] {
  const count = size > WINDOWS * WINDOW_BYTES ? WINDOWS : 1;
  return Array.from(
    { length: count },
    (_, index) => index && Math.floor((index * (size - WINDOW_BYTES)) / (count - 1)),
  );
}

export function windowsOf(bytes: Uint8Array, isWhole = true): Window[] {
  const starts = windowStarts(bytes.length);
  return starts.map((start, index) => ({
    bytes: starts.length > 1 ? bytes.subarray(start, start + WINDOW_BYTES) : bytes,
    isStart: !index,
    isEnd: isWhole && index === starts.length - 1,
  }));
}

export function shareOf({ good, total }: Finding): number {
  return good / (total || 1);
}

export function flagsOf({ framing: { cobs, prefix, lines }, checksum, type }: Finding): string[] {
  return [
    ...(cobs ? ["--cobs"] : prefix ? ["--prefix", prefix] : lines ? ["--lines"] : []),
    ...(checksum ? ["--crc", showCrcName(checksum.name)] : []),
    ...(checksum?.crc.order === "be" ? ["--crc-order", "be"] : []),
    ...(type ? ["--type", type] : []),
  ];
}

/** One way to cut the capture. `isShown` says that the bytes bear it out with no help from a type. */
interface Framing extends Omit<Finding, "type"> {
  cut: Cut;
  isShown: boolean;
  recut?(accept: Accept): Cut;
}

/** Types are tried until `deadline`, a time of `performance.now()`. `lines` are given if each may be a message. */
export function detect(sample: Window[], types: Candidate[], deadline: number, lines?: Uint8Array[]): Detection {
  const windows = lines ? sample : withoutPadding(sample);
  const ways = [
    cobsIn(windows),
    ...(lines ? [linesIn(lines)] : PREFIXES.map((prefix) => prefixIn(windows, prefix))),
  ].flat();
  const checked = best(ways.filter(({ checksum, isShown }) => checksum && isShown));
  const framings = checked.length ? checked : ways;

  const typed: Finding[] = [];
  let untried = types.length;
  for (const [type, shapeOfType] of types) {
    if (performance.now() > deadline && untried < types.length) break;
    untried--;
    const shape = shapeOfType();
    if (!shape) continue;
    const plan = postcardPlan(shape, { exact: true, limits: { maxEmptyItems: 1000 } });
    typed.push(...framings.flatMap((framing) => withType(framing, type, plan)));
    if (!checked.length && !lines && !shape.hasRest && !shape.empty) typed.push(...unframed(windows[0], type, shape));
  }

  // Once frames are borne out, a reading without them is only a type that takes almost any bytes.
  const shown = best(framings.filter(({ isShown }) => isShown));
  const isFramed = ({ framing }: Finding): boolean => !!(framing.cobs || framing.prefix || framing.lines);
  const isKept = (finding: Finding): boolean =>
    isFramed(finding) || !!finding.checksum || !typed.some((other) => isFramed(other) && shareOf(other) > 0.5);
  const withChecksum = typed.filter(({ checksum }) => checksum);
  const fitting = (withChecksum.length ? withChecksum : typed.filter(isKept)).sort(
    (one, other) => shareOf(other) - shareOf(one),
  );
  const isSameFraming = ({ framing }: Finding): boolean =>
    best(fitting).some((top) => JSON.stringify(top.framing) === JSON.stringify(framing));
  const findings = fitting.length ? fitting.filter(isSameFraming) : shown;
  return { findings, untried, isPadded: windows !== sample };
}

/** Erased flash reads as `ff`. The result is the same array if there is none. */
function withoutPadding(windows: Window[]): Window[] {
  const ends = windows.map(({ bytes }) => bytes.findLastIndex((byte) => byte !== 0xff) + 1);
  const last = ends.findLastIndex((end) => end > 0);
  if (last < 0 || (last === windows.length - 1 && windows[last].bytes.length - ends[last] < LEAST_PADDING))
    return windows;
  const { bytes, isStart } = windows[last];
  return [
    ...windows.slice(0, last),
    { bytes: bytes.subarray(0, ends[last]), isStart, isEnd: ends[last] < bytes.length },
  ];
}

/** A COBS frame with no zero in it is a frame with a prefix too, so COBS wins a tie. */
function best<T extends Finding>(findings: T[]): T[] {
  const sorted = findings.toSorted((one, other) => shareOf(other) - shareOf(one));
  const close = sorted.filter((finding) => shareOf(finding) >= shareOf(sorted[0]) - MARGIN);
  return close.some(({ framing }) => framing.cobs) ? close.filter(({ framing }) => framing.cobs) : close;
}

function tally(
  { payloads, failed, start, slip }: Cut,
  accept: Accept = () => true,
): Pick<Finding, "good" | "total" | "start" | "slip"> {
  return { good: payloads.filter(accept).length, total: payloads.length + failed, start, slip };
}

function bitsFor({ isExact }: Cut): number {
  return isExact ? SURE_BITS_IF_EXACT : SURE_BITS;
}

/**
 * The ways with a checksum that the frames bear out. Failing those, it is the `plain` way, and any with a checksum that
 * needs a type to confirm it, as when the device sends one frame again and again.
 */
function withChecksums(plain: Framing): Framing[] {
  const found = checksumsOf(plain.cut.payloads, SURE_BITS_IF_EXACT).slice(0, 2);
  const ways = found.map(({ checksum, evidence }): Framing => {
    const cut = plain.recut?.(checksum.ends) ?? plain.cut;
    const isShown = evidence >= bitsFor(plain.cut);
    return { framing: plain.framing, checksum, cut, isShown, ...tally(cut, checksum.ends) };
  });
  return ways.some(({ isShown }) => isShown) ? ways.filter(({ isShown }) => isShown) : [plain, ...ways];
}

function linesIn(payloads: Uint8Array[]): Framing[] {
  const cut = { payloads, failed: 0, isExact: true, start: 0 };
  return withChecksums({ framing: { lines: true }, cut, isShown: false, ...tally(cut) });
}

function cobsIn(windows: Window[]): Framing[] {
  const cut = cutCobs(windows);
  const { payloads, failed, isExact } = cut;
  // About one in a hundred runs between the zeros of other data is well-formed. Those that hold only zeros are far commoner.
  const filled = payloads.filter((payload) => payload.some((byte) => byte)).length;
  const isSteady = payloads.filter(({ length }) => length).length > 20 * (failed + 1);
  const isShown = isExact
    ? filled > 0 && (filled > 1 || payloads[0].length < 254)
    : filled >= 3 && filled > 0.5 * (payloads.length + failed);
  return withChecksums({ framing: { cobs: true }, cut, isShown: isShown || isSteady, ...tally(cut) });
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
  return withChecksums({ framing: { prefix }, cut, isShown: isRegular && !isText, recut, ...tally(cut) });
}

/** In bits, how much better the lengths foretell one another than the capture's bytes at large foretell them. */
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

/** Whether the bytes are exactly one message. Nothing is built, and no error is worded. */
function fits(plan: Plan, bytes: Uint8Array): boolean {
  return plan.engines.borrow((engine) => engine.decode(plan.program, bytes, Context.Alone) === Status.Ok);
}

function withType(way: Framing, type: string, plan: Plan): Finding[] {
  const { checksum, cut, isShown, recut } = way;
  const size = (checksum?.crc.width ?? 0) / 8;
  const accept: Accept = (payload) =>
    fits(plan, payload.subarray(0, payload.length - size)) && (checksum?.ends(payload) ?? true);
  const step = Math.ceil(cut.payloads.length / 64);
  const some = cut.payloads.filter((_, index) => index % step === 0);
  if (some.filter(accept).length < (LEAST_SHARE / 2) * some.length || !some.length) return [];
  const finding = { ...way, type, ...(recut ? tally(recut(accept)) : tally(cut, accept)) };
  const isSure = isShown || (cut.isExact ? shareOf(finding) === 1 : finding.good >= 4 && shareOf(finding) > 0.6);
  return isSure && shareOf(finding) >= LEAST_SHARE ? [finding] : [];
}

/** Without frames, a type counts only if it has a checksum after it, or refuses other bytes than these. */
function unframed(window: Window, type: string, shape: Shape): Finding[] {
  const plan = postcardPlan(shape, { limits: { maxEmptyItems: 1000 } });
  plan.materialize = () => undefined;
  const findings = [1, 2, 4, 8].flatMap((size) => {
    const cut = cutUnframed(window, plan, size);
    const found = cut.failed ? [] : checksumsOf(cut.payloads, bitsFor(cut), 8 * size);
    return found.map(({ checksum }) => ({ framing: {}, checksum, type, ...tally(cut, checksum.ends) }));
  });
  if (findings.length) return findings;

  const cut = cutUnframed(window, plan, 0);
  // Zeros are a message of most types.
  if (cut.failed || !cut.payloads.length || !window.bytes.some((byte) => byte)) return [];
  const length = cut.payloads.reduce((sum, payload) => sum + payload.length, 0);
  // The same bytes, each changed by an amount that depends on its place.
  const others = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
    window.bytes.slice(0, length).map((byte, at) => byte + (Math.imul(at + seed * 977, 0x9e3779b1) >>> 24)),
  );
  const isChoosy = others
    .map((bytes) => cutUnframed({ bytes, isStart: true, isEnd: true }, plan, 0))
    .every(({ isExact, payloads }) => !isExact && payloads.length <= cut.payloads.length / 2);
  return isChoosy ? [{ framing: {}, type, ...tally(cut) }] : [];
}

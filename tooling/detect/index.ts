// Finds a capture's framing, its checksum, and the types that fit it. Any bytes can be cut into frames in some way, so a
// finding needs evidence that chance would not give.

import { Context } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { Plan } from "../../bindings/engine/plan.js";
import { type CodecOptions, PREFIXES, settle } from "../../bindings/options.js";
import { postcard } from "../../bindings/postcard/index.js";
import type { Shape } from "../../bindings/schema/shape.js";
import { showCrcName } from "../crc-names.js";
import { type Checksum, checksumsOf } from "./checksums.js";
import { type Accept, type Cut, cutCobs, cutPrefixed, cutUnframed, type Window } from "./frames.js";

export interface Finding {
  framing: Pick<CodecOptions, "cobs" | "prefix">;
  checksum?: Checksum | undefined;
  type?: string | undefined;
  /** Of the frames that were sampled, how many it explains. */
  good: number;
  total: number;
  /** Where the first whole frame starts, if that cannot be found from the capture's first byte. */
  start: number;
}

/** A type's name, and its shape if it can be read. */
export type Candidate = [name: string, shape: () => Shape | undefined];

export interface Detection {
  /** The best first. */
  findings: Finding[];
  /** How many of the types there was no time for. */
  untried: number;
}

export const WINDOW_BYTES = 1 << 16;
export const WINDOWS = 4;

/** One in sixteen million, which allows for the thousand pairs of a framing and a checksum that are tried. */
const SURE_BITS = 24;
/** Frames that end exactly with the capture are evidence of their own. */
const SURE_BITS_IF_EXACT = 14;
/** A type that explains fewer frames than this is not listed. */
const LEAST_SHARE = 0.25;
/** Findings this close to the best are listed beside it. */
const MARGIN = 0.05;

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

export function flagsOf({ framing: { cobs, prefix }, checksum, type }: Finding): string[] {
  return [
    ...(cobs ? ["--cobs"] : prefix ? ["--prefix", prefix] : []),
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

/** Types are tried until `deadline`, a time of `performance.now()`. */
export function detect(windows: Window[], types: Candidate[], deadline: number): Detection {
  const ways = [cobsIn(windows), ...PREFIXES.map((prefix) => prefixIn(windows, prefix))].flat();
  const checked = best(ways.filter(({ checksum }) => checksum));
  const framings = checked.length ? checked : ways;

  const typed: Finding[] = [];
  let untried = types.length;
  for (const [type, shapeOfType] of types) {
    if (performance.now() > deadline && untried < types.length) break;
    untried--;
    const shape = shapeOfType();
    if (!shape) continue;
    const plan = new Plan(postcard, shape, settle({ exact: true, limits: { maxEmptyItems: 1000 } }));
    typed.push(...framings.flatMap((framing) => withType(framing, type, plan)));
    if (!checked.length && !shape.hasRest && !shape.empty) typed.push(...unframed(windows[0], type, shape));
  }

  // Once frames are borne out, a reading without them is only a type that takes almost any bytes.
  const shown = best(framings.filter(({ isShown }) => isShown));
  const isFramed = ({ framing }: Finding): boolean => !!(framing.cobs || framing.prefix);
  const isKept = (finding: Finding): boolean =>
    isFramed(finding) || !!finding.checksum || !typed.some((other) => isFramed(other) && shareOf(other) > 0.5);
  const withChecksum = typed.filter(({ checksum }) => checksum);
  const fitting = (withChecksum.length ? withChecksum : typed.filter(isKept)).sort(
    (one, other) => shareOf(other) - shareOf(one),
  );
  const isSameFraming = ({ framing }: Finding): boolean =>
    best(fitting).some((top) => JSON.stringify(top.framing) === JSON.stringify(framing));
  const findings = fitting.length ? fitting.filter(isSameFraming) : shown;
  return {
    findings: findings.map(({ framing, checksum, type, good, total, start }: Finding) => ({
      framing,
      checksum,
      type,
      good,
      total,
      start,
    })),
    untried,
  };
}

/** A COBS frame with no zero in it is a frame with a prefix too, so COBS wins a tie. */
function best<T extends Finding>(findings: T[]): T[] {
  const sorted = findings.toSorted((one, other) => shareOf(other) - shareOf(one));
  const close = sorted.filter((finding) => shareOf(finding) >= shareOf(sorted[0]) - MARGIN);
  return close.some(({ framing }) => framing.cobs) ? close.filter(({ framing }) => framing.cobs) : close;
}

function tally(
  { payloads, failed, start }: Cut,
  accept: Accept = () => true,
): Pick<Finding, "good" | "total" | "start"> {
  return { good: payloads.filter(accept).length, total: payloads.length + failed, start };
}

function bitsFor({ isExact }: Cut): number {
  return isExact ? SURE_BITS_IF_EXACT : SURE_BITS;
}

function cobsIn(windows: Window[]): Framing[] {
  const [framing, cut] = [{ cobs: true }, cutCobs(windows)];
  const checked = checksumsOf(cut.payloads, bitsFor(cut)).map((checksum) => ({
    framing,
    checksum,
    cut,
    isShown: true,
    ...tally(cut, checksum.ends),
  }));
  // About one in a hundred runs between the zeros of other data is well-formed. `01`, an empty frame, is far commoner.
  const filled = cut.payloads.filter((payload) => payload.some((byte) => byte)).length;
  const isShown = cut.isExact
    ? filled > 0 && (filled > 1 || cut.payloads[0].length < 254)
    : filled >= 3 && filled > 0.5 * (cut.payloads.length + cut.failed);
  return checked.length ? checked : [{ framing, cut, isShown, ...tally(cut) }];
}

function prefixIn(windows: Window[], prefix: (typeof PREFIXES)[number]): Framing[] {
  const [framing, cut] = [{ prefix }, cutPrefixed(windows, prefix)];
  const checked = checksumsOf(cut.payloads, bitsFor(cut))
    .slice(0, 2)
    .map((checksum) => {
      const again = cutPrefixed(windows, prefix, checksum.ends);
      return { framing, checksum, cut: again, isShown: true, ...tally(again) };
    });
  const { length } = cut.payloads;
  const evidence = regularityOf(cut.headers, windows);
  const isWide = cut.headers.every((header) => header.length > 1);
  const isShown = cut.isExact
    ? evidence > 8 || (isWide && length > 1)
    : evidence > SURE_BITS + length / 2 && length > cut.failed;
  const recut = (accept: Accept): Cut => cutPrefixed(windows, prefix, accept);
  return checked.length ? checked : [{ framing, cut, isShown, recut, ...tally(cut) }];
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
  const plan = new Plan(postcard, shape, settle({ limits: { maxEmptyItems: 1000 } }));
  plan.materialize = () => undefined;
  const findings = [1, 2, 4, 8].flatMap((size) => {
    const cut = cutUnframed(window, plan, size);
    const found = cut.failed ? [] : checksumsOf(cut.payloads, bitsFor(cut), 8 * size);
    return found.map((checksum) => ({ framing: {}, checksum, type, ...tally(cut, checksum.ends) }));
  });
  if (findings.length) return findings;

  const cut = cutUnframed(window, plan, 0);
  if (cut.failed || !cut.payloads.length) return [];
  const length = cut.payloads.reduce((sum, payload) => sum + payload.length, 0);
  // The same bytes, each changed by an amount that depends on its place.
  const others = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
    window.bytes.slice(0, length).map((byte, at) => byte + (Math.imul(at + seed * 977, 0x9e3779b1) >>> 24)),
  );
  const isChoosy = others.every(
    (bytes) =>
      !cutUnframed({ bytes, isStart: true, isEnd: true }, plan, 0).isExact &&
      cutUnframed({ bytes, isStart: true, isEnd: true }, plan, 0).payloads.length < cut.payloads.length / 2 + 0.5,
  );
  return isChoosy ? [{ framing: {}, type, ...tally(cut) }] : [];
}

// Cuts a sample of a capture into frames, in each way that it might have been framed.

import { decodeMany, take } from "../../bindings/engine/decode.js";
import type { Plan } from "../../bindings/engine/plan.js";
import type { CodecOptions, Prefix } from "../../bindings/options.js";
import { postcardPlan } from "../../bindings/postcard/plan.js";
import { shapeOf } from "../../bindings/schema/shape.js";
import type { Window } from "./windows.js";

export interface Cut {
  /** What the well-formed frames hold, with any checksum. */
  payloads: Uint8Array[];
  /** How many frames are malformed. Stray bytes between frames count as frames of the usual size. */
  failed: number;
  /** Whether the frames are all of the capture, from its first byte to its last. */
  isExact: boolean;
  /** Where the first frame starts. */
  start: number;
  /** Where the lengths first lead astray, and where the next whole frame is. A reader is lost from there on. */
  slip?: { from: number; to: number } | undefined;
}

export type Accept = (payload: Uint8Array) => boolean;

/** A plan whose messages are whatever a frame holds. */
export function framePlan(options: CodecOptions): Plan {
  return postcardPlan(shapeOf({ kind: "rest" }), options);
}

/** More frames would take longer, and hardly change the result. */
const MAX_FRAMES_IN_A_WINDOW = 1500;
/** Only a rare long frame tells `u8` from `varint`, so lengths are followed further. */
const MAX_LENGTHS_IN_A_WINDOW = 20_000;
/** A longer frame is taken for noise. */
const MAX_FRAME = 1 << 15;

export function cutCobs(windows: Window[]): Cut {
  const plan = framePlan({ cobs: true });
  const cut: Cut = { payloads: [], failed: 0, isExact: windows.length === 1, start: 0 };
  for (const { bytes, isStart, isEnd } of windows) {
    const first = bytes.indexOf(0) + 1;
    let end = 0;
    for (let frames = 0, zero = first - 1; zero >= 0 && frames < MAX_FRAMES_IN_A_WINDOW; zero = bytes.indexOf(0, end)) {
      frames += Number(zero > end);
      end = zero + 1;
    }
    cut.isExact &&= isStart && isEnd && end === bytes.length;
    decodeMany(plan, bytes.subarray(isStart ? 0 : first, end), true, {
      value: (payload) => cut.payloads.push(payload as Uint8Array),
      failure: () => cut.failed++,
    });
  }
  return { ...cut, isExact: cut.isExact && !cut.failed };
}

/** What the prefix at an offset says, and its own size. The engine would copy a whole frame to say the same. */
function lengthAt(prefix: Prefix, bytes: Uint8Array, at: number): [length: number, size: number] {
  if (prefix === "varint")
    return bytes[at] < 0x80
      ? [bytes[at], 1]
      : [(bytes[at] & 0x7f) | (bytes[at + 1] << 7), bytes[at + 1] ? 2 : Number.NaN];
  const size = Number.parseInt(prefix.slice(1), 10) / 8;
  let length = 0;
  for (let index = 0; index < size; index++)
    length = 256 * length + bytes[at + (prefix.endsWith("le") ? size - 1 - index : index)];
  return [length, size];
}

/**
 * Follows the lengths, and moves on a byte wherever they lead nowhere. With `accept`, only its frames count, which finds the
 * place again after damage. Without it, a length counts if the next one is plausible too.
 */
export function cutPrefixed(windows: Window[], prefix: Prefix, accept?: Accept): Cut & { headers: Uint8Array[] } {
  const [payloads, headers, gaps]: [Uint8Array[], Uint8Array[], number[]] = [[], [], []];
  let [start, covered, isExact] = [-1, 0, windows.length === 1];
  let slip: Cut["slip"];
  for (const { bytes, isStart, isEnd } of windows) {
    const longest = prefix === "varint" ? 0x3fff : MAX_FRAME;
    const frameAt = (at: number): Uint8Array | undefined => {
      const [length, size] = lengthAt(prefix, bytes, at);
      return length > 0 && length <= longest && at + size + length <= bytes.length
        ? bytes.subarray(at + size, at + size + length)
        : undefined;
    };
    const endOf = (frame: Uint8Array): number => frame.byteOffset - bytes.byteOffset + frame.length;
    const leadsOn = (frame: Uint8Array): boolean => {
      const [length] = lengthAt(prefix, bytes, endOf(frame));
      return Number.isNaN(length) || length === undefined || (length > 0 && length <= 16 * frame.length + 1024);
    };
    const leadsTo = (from: number, to: number): boolean => {
      let next = from;
      while (next < to) next += lengthAt(prefix, bytes, next).reduce((length, size) => length + size);
      return next === to;
    };
    let [at, last, count, work] = [0, -1, 0, 0];
    while (at < bytes.length && count < MAX_LENGTHS_IN_A_WINDOW && work < 64 * bytes.length) {
      const frame = frameAt(at);
      work += accept && frame ? frame.length + 64 : 0;
      if (!frame || !(accept ? accept(frame) : leadsOn(frame))) {
        at++;
        continue;
      }
      if (last >= 0 && at > last) gaps.push(at - last);
      if (isStart && last >= 0 && !slip && !leadsTo(last, at)) slip = { from: last, to: at };
      if (start < 0) start = isStart ? at : 0;
      headers.push(bytes.subarray(at, endOf(frame) - frame.length));
      payloads.push(frame);
      covered += endOf(frame) - at;
      at = last = endOf(frame);
      count++;
    }
    // A window's two ends may each hold a part of a frame.
    if (!count) gaps.push(at);
    else if (at - last > (4 * covered) / payloads.length) gaps.push(at - last);
    isExact &&= isStart && isEnd && last === bytes.length;
  }
  const usual = covered / (payloads.length || 1) || 1;
  const failed = gaps.reduce((sum, gap) => sum + Math.max(1, Math.round(gap / usual)), 0);
  return { payloads, headers, failed, isExact: isExact && !start && !failed, start: Math.max(start, 0), slip };
}

/** Messages of a type from the start of the capture, each with `extra` bytes after it, up to the first that is bad. */
export function cutUnframed({ bytes, isEnd }: Window, plan: Plan, extra: number): Cut {
  const payloads: Uint8Array[] = [];
  let [at, isCut] = [0, false];
  try {
    while (at < bytes.length && payloads.length < MAX_FRAMES_IN_A_WINDOW) {
      const end = bytes.length - take(plan, bytes.subarray(at)).rest.length + extra;
      isCut = end > bytes.length;
      if (end === at + extra || isCut) break;
      payloads.push(bytes.subarray(at, end));
      at = end;
    }
  } catch (error) {
    isCut = (error as { code?: string }).code === "UnexpectedEnd" && bytes.length - at < (4 * at) / payloads.length;
  }
  const isWhole = isCut || payloads.length === MAX_FRAMES_IN_A_WINDOW || at === bytes.length;
  const failed = isWhole ? 0 : Math.ceil(((bytes.length - at) * (payloads.length || 1)) / (at || 1));
  return { payloads, failed, isExact: isEnd && at === bytes.length, start: 0 };
}

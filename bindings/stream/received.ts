import { PostcardError } from "../errors.js";
import type { Settings } from "../options.js";

export type Received<T> = { ok: true; value: T } | Refused;

export interface Refused {
  ok: false;
  error: PostcardError;
  /** In a stream of frames, the bad one as it came: without a terminator, and cut at 1,024 bytes. It may be log text. */
  bytes?: Uint8Array;
}

/** Takes a bad message, and the `bytes` of its `Received`. Without frames, those are empty. */
export type OnError = (error: PostcardError, bytes: Uint8Array) => unknown;

export function attempt<T>(decode: () => T): Received<T> {
  try {
    return { ok: true, value: decode() };
  } catch (error) {
    // Any other error is the host's, such as a refusal to compile, and says nothing of the input.
    if (!(error instanceof PostcardError)) throw error;
    return { ok: false, error };
  }
}

const MAX_EXCERPT = 1024;

/** A copy of a bad frame, for `Refused.bytes`. */
export function excerptOf({ cobs }: Settings, frame: Uint8Array): Uint8Array {
  const length = cobs && frame.at(-1) === 0 ? frame.length - 1 : frame.length;
  return new Uint8Array(frame.subarray(0, Math.min(length, MAX_EXCERPT)));
}

import { type Bytes, viewOf } from "../bytes.js";
import { checkManyFit, decodeMany } from "../engine/decode.js";
import type { Plan } from "../engine/plan.js";
import { PostcardError } from "../errors.js";
import { isFramed } from "../options.js";
import { Backlog } from "./backlog.js";
import { excerptOf, type Received } from "./received.js";
import { type Scanner, scanner } from "./scanner.js";

/** Gathers messages from chunks. Its results do not depend on where the chunks are cut. */
export interface Accumulator<T> {
  /** The messages that this chunk completes, good and bad. It keeps no reference to the chunk. */
  feed(chunk: Bytes): Received<T>[];
  /** Says that the input is over, and reports a message that it cut short. */
  end(): Received<T>[];
}

/** An accumulator, as the package's own readers use it. */
export interface Gatherer<T> extends Accumulator<T> {
  /**
   * For a gap in the input. Forgets the unfinished message, and returns where it starts and its bytes. With COBS, or a
   * prefix and a checksum, the next byte is tried as the start of a message. Otherwise the place is lost.
   */
  drop(): { offset: number; bytes: Uint8Array };
  /** Whether an error has left no way to find another message. */
  isLost(): boolean;
}

/** An unframed message this short is simply tried again after each chunk. */
const MAX_RETRIED = 256;

export const PLACE_LOST = "after a line error, no later message can be found without cobs";

export function gatherer<T>(plan: Plan): Gatherer<T> {
  checkManyFit(plan);
  const { settings } = plan;
  const { cobs, prefix, crc, maxBytes } = settings;
  const hasFrames = isFramed(settings);
  const backlog = new Backlog();
  /** The stream offset of the backlog, or of the next chunk. */
  let position = 0;
  /** What is still to come of a message that was reported already. `Infinity` is up to a COBS terminator, or for good. */
  let toSkip = 0;
  /** With a prefix, the size of the backlog's frame, once its length has come. */
  let wanted = 0;
  /** With a prefix, whether no good message has come since a gap, so that the length may be any bytes. */
  let isUnsure = false;
  let isFinished: Scanner | undefined;
  /** It knows what the messages so far have defined. */
  let latest = plan;

  /** Whether decoding could now get further than it last did. The backlog ends in `chunk`. */
  function isWorthTrying(chunk: Uint8Array): boolean {
    if (prefix) return backlog.length >= wanted;
    if (backlog.length > maxBytes) return true;
    if (cobs) return chunk.includes(0);
    if (backlog.length <= Math.max(MAX_RETRIED, 2 * chunk.length)) return true;
    isFinished ??= scanner(plan);
    return isFinished(backlog.bytes);
  }

  function drain(input: Uint8Array, last: boolean): Received<T>[] {
    const results: Received<T>[] = [];
    // A transform can refuse a message that the engine has read past.
    let isStopped = false;
    const progress = decodeMany(latest, input, last, {
      value: (value) => {
        if (!isStopped) results.push({ ok: true, value: value as T });
        isUnsure = false;
      },
      failure: ({ fault, offset }, start, end) => {
        if (isStopped) return;
        const place = offset ? ` (byte ${offset} of the message)` : "";
        const error = fault.toError(position + start, isUnsure ? `${place}; ${PLACE_LOST}` : place);
        if (hasFrames) results.push({ ok: false, error, bytes: excerptOf(settings, input.subarray(start, end)) });
        else results.push({ ok: false, error });
        isStopped = !hasFrames || isUnsure;
      },
    });
    const { used, missing } = progress;
    latest = progress.plan;
    const passed = isStopped ? input.length : Math.min(used, input.length);
    toSkip = isStopped ? Infinity : used - passed;
    if (used) isFinished = undefined;
    position += passed;
    backlog.replace(input.subarray(passed));
    wanted = backlog.length && backlog.length + missing;
    return results;
  }

  function feed(bytes: Bytes): Received<T>[] {
    let chunk = viewOf(bytes);
    if (toSkip) {
      const zero = cobs ? chunk.indexOf(0) : -1;
      const skipped = zero < 0 ? Math.min(toSkip, chunk.length) : zero;
      toSkip = zero < 0 ? toSkip - skipped : 0;
      position += skipped;
      chunk = chunk.subarray(skipped);
    }
    if (!chunk.length) return [];
    if (!backlog.length) return drain(chunk, false);
    backlog.append(chunk);
    return isWorthTrying(chunk) ? drain(backlog.bytes, false) : [];
  }

  function drop(): ReturnType<typeof forget> {
    const dropped = forget();
    // A COBS terminator shows where the next message starts. After a prefix, only a checksum shows a wrong start.
    if (prefix && crc) isUnsure = true;
    else if (!cobs) toSkip = Infinity;
    return dropped;
  }

  function forget(): { offset: number; bytes: Uint8Array } {
    const dropped = { offset: position, bytes: excerptOf(settings, backlog.bytes) };
    position += backlog.length;
    toSkip = 0;
    latest = plan;
    backlog.replace(new Uint8Array(0));
    return dropped;
  }

  function end(): Received<T>[] {
    if (!cobs) {
      const results = backlog.length ? drain(backlog.bytes, true) : [];
      if (prefix) forget();
      return results;
    }
    const { offset, bytes } = forget();
    if (!bytes.length) return [];
    const reason = "expected the zero that ends a frame, found the end of the input";
    return [{ ok: false, error: new PostcardError("UnexpectedEnd", reason, { offset }), bytes }];
  }

  return { feed, end, drop, isLost: () => !cobs && toSkip === Infinity };
}

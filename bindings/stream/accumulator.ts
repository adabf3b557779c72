import { type Bytes, viewOf } from "../bytes.js";
import { decodeMany } from "../engine/decode.js";
import type { Plan } from "../engine/plan.js";
import { PostcardError } from "../errors.js";
import { Backlog } from "./backlog.js";
import { type Scanner, scanner } from "./scanner.js";

export type Received<T> = { ok: true; value: T } | { ok: false; error: PostcardError };

/** Gathers messages from chunks. Its results do not depend on where the chunks are cut. */
export interface Accumulator<T> {
  /** The messages that this chunk completes, good and bad. It keeps no reference to the chunk. */
  feed(chunk: Bytes): Received<T>[];
  /** Says that the input is over, and reports a message that it cut short. */
  end(): Received<T>[];
}

/** An unframed message this short is simply tried again after each chunk. */
const MAX_RETRIED = 256;

export function accumulator<T>(plan: Plan): Accumulator<T> {
  const { cobs, maxBytes } = plan.settings;
  const backlog = new Backlog();
  /** The stream offset of the backlog, or of the next chunk. */
  let position = 0;
  /** Inside a frame that was reported as too large. Without frames, after any error, and for good. */
  let discarding = false;
  let isFinished: Scanner | undefined;

  /** Whether decoding could now get further than it last did. The backlog ends in `chunk`. */
  function isWorthTrying(chunk: Uint8Array): boolean {
    if (backlog.length > maxBytes) return true;
    if (cobs) return chunk.includes(0);
    if (backlog.length <= Math.max(MAX_RETRIED, 2 * chunk.length)) return true;
    isFinished ??= scanner(plan);
    return isFinished(backlog.bytes);
  }

  function drain(input: Uint8Array, last: boolean): Received<T>[] {
    const results: Received<T>[] = [];
    const used = decodeMany(plan, input, last, {
      value: (value) => {
        if (!discarding) results.push({ ok: true, value: value as T });
      },
      failure: ({ fault, offset }, start) => {
        const error = fault.toError(position + start, offset ? ` (byte ${offset} of the message)` : "");
        if (!discarding) results.push({ ok: false, error });
        discarding = !cobs;
      },
    });
    if (cobs) discarding = used > 0 && input[used - 1] !== 0;
    if (used) isFinished = undefined;
    position += used;
    backlog.replace(input.subarray(discarding ? input.length : used));
    return results;
  }

  function feed(bytes: Bytes): Received<T>[] {
    let chunk = viewOf(bytes);
    if (discarding) {
      const skipped = cobs ? chunk.indexOf(0) : -1;
      discarding = skipped < 0;
      position += discarding ? chunk.length : skipped;
      if (discarding) return [];
      chunk = chunk.subarray(skipped);
    }
    if (!chunk.length) return [];
    if (!backlog.length) return drain(chunk, false);
    backlog.append(chunk);
    return isWorthTrying(chunk) ? drain(backlog.bytes, false) : [];
  }

  function end(): Received<T>[] {
    if (!cobs) return drain(backlog.bytes, true);
    const { length } = backlog;
    const offset = position;
    position += length;
    discarding = false;
    backlog.replace(new Uint8Array(0));
    if (!length) return [];
    const reason = `expected the zero that ends a frame, found the end of the input`;
    return [{ ok: false, error: new PostcardError("UnexpectedEnd", reason, { offset }) }];
  }

  return { feed, end };
}

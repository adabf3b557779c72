// Decodes a command's input, prints the good messages and reports the bad, in order.

import { buffer } from "node:stream/consumers";
import type { Plan } from "../../bindings/engine/plan.js";
import { shapesIn } from "../../bindings/schema/shape.js";
import { gatherer } from "../../bindings/stream/accumulator.js";
import type { Received } from "../../bindings/stream/received.js";
import { InputError } from "../input/input-error.js";
import type { Output } from "../json/output.js";
import { decodeLine, isOneMessage } from "../line.js";
import { bytesOf, type InputFlags, piecesOf } from "./bytes-input.js";
import { Failures } from "./failures.js";
import { complain, print } from "./terminal.js";

/** How the values that a plan decodes become output. */
export interface Renderer<T> {
  /** Gets each value once, in order. */
  render(values: T[]): string | Uint8Array;
  /** Called when every value so far has been rendered or dropped, so that their storage can be reused. */
  clear?(): void;
}

export interface DecodeInputFlags extends InputFlags {
  count?: number;
}

/** If a bad message stops the reading with this many bytes more after it than before it, most of the input is lost. */
const MUCH_LEFT = 256;

/** For a plan that appends each message to `out`, and whose value is the message's end in `out`. */
export function bufferRenderer(
  out: Output,
  finish: (bytes: Uint8Array) => string | Uint8Array = (bytes) => bytes,
): Renderer<number> {
  let start = 0;
  return {
    render(ends) {
      const from = start;
      start = ends[ends.length - 1];
      return finish(out.copy(from, start));
    },
    clear() {
      start = out.length = 0;
    },
  };
}

export async function decodeInput<T>(
  input: string | undefined,
  flags: DecodeInputFlags,
  plan: Plan,
  renderer: Renderer<T>,
  isPostcard = true,
): Promise<void> {
  const { count = Infinity } = flags;
  const failures = new Failures(plan.settings, isPostcard);

  /** Returns whether more are wanted. */
  async function report(results: Iterable<(Received<T> & { line?: number }) | InputError>): Promise<boolean> {
    const values: T[] = [];
    const flush = async (): Promise<unknown> => values.length && print(renderer.render(values.splice(0)));
    for (const received of results) {
      if (received instanceof InputError) {
        await flush();
        complain(received.message);
      } else if (!received.ok) {
        if (received.line || failures.isShown(received)) await flush();
        failures.report(received, received.line);
      } else {
        values.push(received.value);
        if (++failures.good === count) break;
      }
    }
    await flush();
    renderer.clear?.();
    return failures.good < count;
  }

  // Three bytes can stand for a million empty items, so a type that has those is fed a little input at a time.
  const hasEmptyItems = [...shapesIn(plan.shape)].some(
    (shape) =>
      (shape.kind === "list" && shape.item.empty) || (shape.kind === "map" && shape.key.empty && shape.value.empty),
  );

  async function decodeLines(): Promise<void> {
    for await (const batch of piecesOf(input, flags)) {
      for (const pieces of hasEmptyItems ? batch.map((piece) => [piece]) : [batch]) {
        const results = pieces.map((piece) =>
          piece instanceof InputError ? piece : { ...decodeLine<T>(plan, piece.bytes), line: piece.line },
        );
        if (!(await report(results))) return;
      }
    }
  }

  /** Returns whether the reading stopped early, with much left. */
  async function decodeStream(): Promise<boolean> {
    const messages = gatherer<T>(plan);
    let read = 0;
    for await (const chunk of bytesOf(input, flags)) {
      read += chunk.length;
      for (let at = 0, step = hasEmptyItems ? 2 : chunk.length; at < chunk.length; at += step) {
        const results = messages.feed(chunk.subarray(at, at + step));
        if (results.length && !(await report(results))) return false;
        const last = results.at(-1);
        if (messages.isLost()) return !!last && !last.ok && read > MUCH_LEFT + 2 * (last.error.offset ?? 0);
      }
      if (plan.settings.cobs) failures.deviceText.follow(chunk);
    }
    failures.deviceText.stop();
    await report(messages.end());
    return false;
  }

  let isLostEarly = false;
  try {
    if (flags.lines) await decodeLines();
    else if (isOneMessage(plan)) await report([decodeLine<T>(plan, await buffer(bytesOf(input, flags)))]);
    else isLostEarly = await decodeStream();
  } finally {
    failures.end(isLostEarly);
  }
}

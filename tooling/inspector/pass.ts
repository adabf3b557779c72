import type { Plan } from "../../bindings/engine/plan.js";
import { type Gatherer, gatherer } from "../../bindings/stream/accumulator.js";
import { reportLineError } from "../../bindings/stream/line-error.js";
import type { Received } from "../../bindings/stream/received.js";
import { decodeLine } from "../line.js";
import type { Source } from "./source.js";

/** Small enough that a step of nothing but bad frames, which cost the most, is still short. */
const STEP_BYTES = 2048;
const STEP_LINES = 100;

/** One reading of a source from start to end, in steps. */
export class Pass<T> {
  /** In bytes, or in lines if the source has those. */
  position: number;
  isEnded = false;
  /** Whether the last step was a line error, which cut a message short at `position`. */
  isAtLineError = false;
  #lineErrors: number;
  readonly #messages: Gatherer<T> | undefined;

  /** The offsets of errors count from `start`. */
  constructor(
    readonly plan: Plan,
    readonly source: Source,
    start: number,
  ) {
    this.position = start;
    this.#lineErrors = source.lineErrors.filter(({ offset }) => offset <= start && start > 0).length;
    this.#messages = source.lines ? undefined : gatherer<T>(plan);
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.position / ((this.source.lines ?? this.source.bytes).length || 1);
  }

  /** Whether an error has left no way to find another message. */
  get isLost(): boolean {
    return !!this.#messages?.isLost();
  }

  get hasWork(): boolean {
    const { bytes, lineErrors, isLive, lines } = this.source;
    if (lines) return this.position < lines.length;
    return !this.isEnded && (this.position < bytes.length || this.#lineErrors < lineErrors.length || !isLive);
  }

  step(): Received<T>[] {
    if (this.#messages) return this.#stepThrough(this.#messages);
    const lines = this.source.lines?.slice(this.position, this.position + STEP_LINES) ?? [];
    this.position += lines.length;
    return lines.map(({ bytes }) => decodeLine<T>(this.plan, bytes));
  }

  #stepThrough(messages: Gatherer<T>): Received<T>[] {
    const lineError = this.source.lineErrors.at(this.#lineErrors);
    this.isAtLineError = lineError?.offset === this.position;
    if (lineError && this.isAtLineError) {
      this.#lineErrors++;
      const results = messages.isLost() ? [] : [reportLineError(messages, lineError.cause)];
      this.isEnded = messages.isLost();
      return results;
    }
    const end = Math.min(this.position + STEP_BYTES, lineError?.offset ?? Infinity);
    const chunk = this.source.bytes.subarray(this.position, end);
    this.position += chunk.length;
    this.isEnded = !chunk.length && !this.source.isLive;
    return this.isEnded ? messages.end() : messages.feed(chunk);
  }
}

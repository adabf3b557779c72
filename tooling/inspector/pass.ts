import type { Plan } from "../../bindings/engine/plan.js";
import { type Gatherer, gatherer } from "../../bindings/stream/accumulator.js";
import { reportLineError } from "../../bindings/stream/line-error.js";
import type { Received } from "../../bindings/stream/received.js";
import type { Source } from "./source.js";

/** Small enough that a step of nothing but bad frames, which cost the most, is still short. */
const STEP_BYTES = 2048;

/** One reading of a source from start to end, in steps. */
export class Pass<T> {
  position = 0;
  isEnded = false;
  /** Whether the last step was a line error, which cut a message short at `position`. */
  isAtLineError = false;
  #lineErrors = 0;
  readonly #messages: Gatherer<T>;

  constructor(
    readonly plan: Plan,
    readonly source: Source,
  ) {
    this.#messages = gatherer<T>(plan);
  }

  get hasWork(): boolean {
    const { bytes, lineErrors, isLive } = this.source;
    return !this.isEnded && (this.position < bytes.length || this.#lineErrors < lineErrors.length || !isLive);
  }

  step(): Received<T>[] {
    const lineError = this.source.lineErrors.at(this.#lineErrors);
    this.isAtLineError = lineError?.offset === this.position;
    if (lineError && this.isAtLineError) {
      this.#lineErrors++;
      const results = this.#messages.isLost() ? [] : [reportLineError(this.#messages, lineError.cause)];
      this.isEnded = this.#messages.isLost();
      return results;
    }
    const end = Math.min(this.position + STEP_BYTES, lineError?.offset ?? Infinity);
    const chunk = this.source.bytes.subarray(this.position, end);
    this.position += chunk.length;
    this.isEnded = !chunk.length && !this.source.isLive;
    return this.isEnded ? this.#messages.end() : this.#messages.feed(chunk);
  }
}

import type { Plan } from "../../bindings/engine/plan.js";
import { type Accumulator, accumulator, type Received } from "../../bindings/stream/accumulator.js";
import type { Source } from "./source.js";

/** Small enough that a step of nothing but bad frames, which cost the most, is still short. */
const STEP_BYTES = 2048;

/** One reading of a source from start to end, in steps. */
export class Pass<T> {
  position = 0;
  isEnded = false;
  readonly #messages: Accumulator<T>;

  constructor(
    plan: Plan,
    readonly source: Source,
  ) {
    this.#messages = accumulator<T>(plan);
  }

  get hasWork(): boolean {
    return !this.isEnded && (this.position < this.source.bytes.length || !this.source.isLive);
  }

  step(): Received<T>[] {
    const chunk = this.source.bytes.subarray(this.position, this.position + STEP_BYTES);
    this.position += chunk.length;
    this.isEnded = !chunk.length && !this.source.isLive;
    return this.isEnded ? this.#messages.end() : this.#messages.feed(chunk);
  }
}

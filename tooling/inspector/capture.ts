// Where each message of a source lies. No value is kept: a row is decoded again when it is shown.

import { Entry } from "../../assembly/engine/abi.js";
import { decodeMany, take } from "../../bindings/engine/decode.js";
import { Plan } from "../../bindings/engine/plan.js";
import type { PostcardError } from "../../bindings/errors.js";
import { isFramed } from "../../bindings/options.js";
import { attempt } from "../../bindings/stream/received.js";
import type { TapeReader } from "../../bindings/tape/reader.js";
import { framePlan } from "../detect/frames.js";
import { decodeLine, messageIn } from "../line.js";
import { Column } from "./column.js";
import { Pass } from "./pass.js";
import type { Source } from "./source.js";

interface Measure {
  size: number;
  variant: number | undefined;
}

/** The variant of the enum at `tape.at`, which stays there. */
export function variantAt({ view, at }: TapeReader): number {
  return view.getUint32(at, true);
}

export class Capture {
  /** The offset of each message, good or bad, or its line if the source has lines. Its index is the message's row. */
  readonly starts = new Column(Uint32Array);
  readonly badRows = new Column(Uint32Array);
  readonly pass: Pass<Measure>;
  /** Whether a bad message leaves a way to the next. */
  readonly hasFrames: boolean;
  readonly #variantRows = new Map<number, Column>();
  /** Reads a frame with a prefix, whatever it holds. */
  readonly #skipping: Plan;
  /** Without COBS, where the last row ends, if it is good. */
  #next: number | undefined = 0;
  /** The bad rows that end at no terminator: at a line error, or with no `end`, where the input does. */
  readonly #cutRows = new Map<number, { error: PostcardError; end: number | undefined }>();

  constructor(
    readonly plan: Plan,
    readonly source: Source,
    readonly start: number,
  ) {
    const { shape, settings } = plan;
    this.hasFrames = isFramed(settings) || !!source.lines;
    this.#skipping = framePlan({ prefix: settings.prefix, limits: { maxBytes: Infinity } });
    const measuring = this.planWith((tape): Measure => {
      const field = (offset: number): number => tape.view.getInt32(tape.at - Entry.Size + offset, true);
      const size = source.lines ? 0 : field(Entry.End) - field(Entry.Start);
      const variant = shape.kind === "enum" ? variantAt(tape) : undefined;
      // A transform can still refuse the message.
      plan.materialize(tape);
      return { size, variant };
    });
    this.pass = new Pass(measuring, source, start);
  }

  /** The same plan, with `read` making the value of each message. */
  planWith(read: (tape: TapeReader) => unknown): Plan {
    const plan = new Plan(this.plan.wire, this.plan.shape, this.plan.settings);
    plan.materialize = read;
    return plan;
  }

  /** The good rows that have a variant. It grows as they are found. */
  rowsWith(variant: number): Column {
    const rows = this.#variantRows.get(variant) ?? new Column(Uint32Array);
    this.#variantRows.set(variant, rows);
    return rows;
  }

  step(): void {
    const { pass, source, hasFrames } = this;
    for (const received of pass.step()) {
      const row = this.starts.length;
      const start =
        source.lines?.[row].line ?? (received.ok ? this.#startOf(row) : this.start + (received.error.offset as number));
      this.starts.push(start);
      this.#next = received.ok ? start + received.value.size : undefined;
      if (received.ok) {
        if (received.value.variant !== undefined) this.rowsWith(received.value.variant).push(row);
        continue;
      }
      const { error } = received;
      this.badRows.push(row);
      if (pass.isAtLineError && hasFrames) this.#cutRows.set(row, { error, end: pass.position });
      else if (!hasFrames || pass.isEnded) this.#cutRows.set(row, { error, end: undefined });
    }
  }

  bytesOf(row: number): Uint8Array {
    const { bytes, lines } = this.source;
    return lines ? messageIn(this.plan, lines[row].bytes) : bytes.subarray(this.starts.at(row), this.#endOf(row));
  }

  /** What a plan from `planWith` makes of a row, or why the message is bad. */
  read<T>(row: number, plan: Plan): T | PostcardError {
    if (this.source.lines) {
      const received = decodeLine<T>(plan, this.bytesOf(row));
      return received.ok ? received.value : received.error;
    }
    const cut = this.#cutRows.get(row);
    if (cut) return cut.error;
    const results: (T | PostcardError)[] = [];
    decodeMany(plan, this.bytesOf(row), true, {
      value: (value) => results.push(value as T),
      failure: ({ fault, offset }) => results.push(fault.toError(this.starts.at(row) + offset)),
    });
    return results[0];
  }

  /** For the row that is about to be added. The accumulator skips spare zeros between COBS frames. */
  #startOf(row: number): number {
    let at = row ? this.#endOf(row - 1) : this.start;
    while (this.plan.settings.cobs && this.source.bytes[at] === 0) at++;
    return at;
  }

  #endOf(row: number): number {
    const [{ bytes }, start] = [this.source, this.starts.at(row)];
    if (this.#cutRows.has(row)) return this.#cutRows.get(row)?.end ?? bytes.length;
    if (this.plan.settings.cobs) return bytes.indexOf(0, start) + 1 || bytes.length;
    const end = row + 1 < this.starts.length ? this.starts.at(row + 1) : this.#next;
    if (end !== undefined) return end;
    const frame = attempt(() => take(this.#skipping, bytes.subarray(start)));
    return bytes.length - (frame.ok ? frame.value.rest.length : 0);
  }
}

// Where each message of a source lies. No value is kept: a row is decoded again when it is shown.

import { Entry } from "../../assembly/engine/abi.js";
import { decodeMany } from "../../bindings/engine/decode.js";
import { Plan } from "../../bindings/engine/plan.js";
import type { PostcardError } from "../../bindings/errors.js";
import { jsonAt } from "../json/printer.js";
import { Column } from "./column.js";
import { Pass } from "./pass.js";
import type { Source } from "./source.js";

export class Capture {
  /** The offset of each message, good or bad. Its index is the message's row. */
  readonly starts = new Column(Uint32Array);
  readonly badRows = new Column(Uint32Array);
  readonly headings: string[];
  readonly pass: Pass<number>;
  readonly #printing: Plan;
  /** Without frames, where the next message starts. */
  #next = 0;
  /** The bad rows that end at no terminator: at a line error, or with no `end`, where the input does. */
  readonly #cutRows = new Map<number, { error: PostcardError; end: number | undefined }>();

  constructor(
    readonly plan: Plan,
    readonly source: Source,
  ) {
    const { wire, shape, settings } = plan;
    const measuring = new Plan(wire, shape, settings);
    measuring.materialize = (tape) => {
      const entry = tape.at - Entry.Size;
      const size = tape.view.getInt32(entry + Entry.End, true) - tape.view.getInt32(entry + Entry.Start, true);
      // A transform can still refuse the message.
      plan.materialize(tape);
      return size;
    };
    this.pass = new Pass(measuring, source);

    const parts = shape.kind === "record" ? shape.items : [shape];
    this.headings = shape.kind === "record" ? shape.names : ["value"];
    this.#printing = new Plan(wire, shape, settings);
    this.#printing.materialize = (tape) => parts.map((part) => jsonAt(tape, part));
  }

  step(): void {
    const { cobs } = this.plan.settings;
    const { bytes } = this.source;
    for (const received of this.pass.step()) {
      const row = this.starts.length;
      if (received.ok) {
        this.starts.push(cobs ? this.#frameStart(bytes, row) : this.#next);
        this.#next += received.value;
        continue;
      }
      const { error } = received;
      this.starts.push(error.offset as number);
      this.badRows.push(row);
      if (!cobs || this.pass.isEnded) this.#cutRows.set(row, { error, end: undefined });
      else if (this.pass.isAtLineError) this.#cutRows.set(row, { error, end: this.pass.position });
    }
  }

  bytesOf(row: number): Uint8Array {
    const { bytes } = this.source;
    const start = this.starts.at(row);
    if (this.#cutRows.has(row)) return bytes.subarray(start, this.#cutRows.get(row)?.end);
    if (this.plan.settings.cobs) return bytes.subarray(start, bytes.indexOf(0, start) + 1 || bytes.length);
    return bytes.subarray(start, row + 1 < this.starts.length ? this.starts.at(row + 1) : this.#next);
  }

  /** The JSON under each heading, or why the message is bad. */
  read(row: number): string[] | PostcardError {
    const cut = this.#cutRows.get(row);
    if (cut) return cut.error;
    let result: string[] | PostcardError = [];
    decodeMany(this.#printing, this.bytesOf(row), true, {
      value: (cells) => {
        result = cells as string[];
      },
      failure: ({ fault, offset }) => {
        result = fault.toError(this.starts.at(row) + offset);
      },
    });
    return result;
  }

  /** The accumulator gives one result for each frame, and skips spare zeros. */
  #frameStart(bytes: Uint8Array, row: number): number {
    let at = row ? (this.#cutRows.get(row - 1)?.end ?? bytes.indexOf(0, this.starts.at(row - 1))) : 0;
    while (bytes[at] === 0) at++;
    return at;
  }
}

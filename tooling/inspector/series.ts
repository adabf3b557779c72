import type { Capture } from "./capture.js";
import { Column } from "./column.js";
import { type Field, numberIn } from "./fields.js";
import { Pass } from "./pass.js";

/** One field of every message, by row. */
export class Series {
  readonly values = new Column(Float64Array);
  readonly pass: Pass<unknown>;

  constructor(
    { plan, source, start }: Capture,
    readonly field: Field,
    readonly item: number,
  ) {
    this.pass = new Pass(plan, source, start);
  }

  step(): void {
    for (const received of this.pass.step()) {
      this.values.push(received.ok ? numberIn(received.value, this.field, this.item) : Number.NaN);
    }
  }

  /** The lowest and the highest point of each of `runs` runs of rows, so that thinning hides no spike. */
  outline(from: number, to: number, runs: number): number[] {
    const { values } = this;
    const rows: number[] = [];
    const size = Math.ceil((to - from) / runs);
    for (let start = from; start < to; start += size) {
      let [low, high] = [-1, -1];
      for (let row = start, end = Math.min(start + size, to); row < end; row++) {
        const value = values.at(row);
        if (!Number.isFinite(value)) continue;
        if (low < 0 || value < values.at(low)) low = row;
        if (high < 0 || value > values.at(high)) high = row;
      }
      if (low >= 0) rows.push(Math.min(low, high));
      if (low !== high) rows.push(Math.max(low, high));
    }
    return rows;
  }
}

import { nextTask } from "../../../bindings/next-task.js";
import { print } from "../terminal.js";

/** About how many bytes of lines may wait. Each line also counts for its object. */
const MAX_WAITING = 16 << 20;
const LINE_OVERHEAD = 64;

/** Standard output for a source that cannot be paused. While the reader is too far behind, new lines are lost. */
export class LiveOutput {
  #lines: string[] = [];
  #size = 0;
  #missed = 0;
  #flushing: Promise<void> | undefined;

  /** `onGap` is called once for each run of lost lines, after the lines before it are written. */
  constructor(private readonly onGap: (count: number) => void) {}

  add(line: string): void {
    if (this.#size >= MAX_WAITING) {
      this.#missed++;
      return;
    }
    this.#lines.push(line);
    this.#size += line.length + LINE_OVERHEAD;
    this.#flushing ??= this.#flush();
  }

  /** Resolves when nothing waits. */
  async flushed(): Promise<void> {
    await this.#flushing;
  }

  async #flush(): Promise<void> {
    await nextTask();
    while (this.#lines.length) {
      const [lines, missed] = [this.#lines, this.#missed];
      [this.#lines, this.#size, this.#missed] = [[], 0, 0];
      await print(`${lines.join("\n")}\n`);
      if (missed) this.onGap(missed);
    }
    this.#flushing = undefined;
  }
}

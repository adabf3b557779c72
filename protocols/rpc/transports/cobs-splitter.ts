import { Backlog } from "../../../bindings/stream/backlog.js";
import type { LineError } from "../../../bindings/stream/source.js";
import { showThrown } from "../../../bindings/wording.js";
import type { Splitter } from "../../link/read-frames.js";
import type { Vouch } from "../../link/shortcuts.js";
import { unstuff } from "./cobs.js";
import { longFrame, type OnDrop } from "./drops.js";

const NOTHING = /* @__PURE__ */ new Uint8Array(0);

export class CobsSplitter implements Splitter {
  readonly #backlog = new Backlog();
  /** What is wrong with the bytes up to the next zero. They are counted already. */
  #fault: "too long" | "after a gap" | undefined;

  constructor(
    private readonly maxBytes: number,
    private readonly onDrop: OnDrop,
  ) {}

  split(chunk: Uint8Array, vouch: Vouch): Uint8Array[] {
    const backlog = this.#backlog;
    const frames: Uint8Array[] = [];
    for (let start = 0; start < chunk.length; ) {
      const zero = chunk.indexOf(0, start);
      const part = chunk.subarray(start, zero < 0 ? undefined : zero);
      start += part.length + 1;
      if (this.#fault !== "too long" && backlog.length + part.length > this.maxBytes) {
        this.#fault = "too long";
        this.onDrop(`${longFrame(this.maxBytes)}, or raise maxBytes if you call overBytes yourself`);
      }
      const fault = this.#fault;
      if (fault !== "too long" && (zero < 0 || backlog.length)) backlog.append(part);
      if (zero < 0) break;

      const stuffed = backlog.length ? backlog.bytes : part;
      const frame = fault === "too long" ? undefined : unstuff(stuffed);
      // The tail of a frame can be good COBS. But a gap may also fall between two frames, as at a device's reset.
      if (frame && (!fault || vouch(frame))) frames.push(frame);
      else if (!fault && stuffed.length) this.onDrop();
      if (backlog.length) backlog.replace(NOTHING);
      this.#fault = undefined;
    }
    return frames;
  }

  gap({ cause }: LineError): void {
    this.#backlog.replace(NOTHING);
    this.#fault = "after a gap";
    this.onDrop(`bytes were lost on the line (${showThrown(cause)}); check the baud rate, wiring and bufferSize`);
  }
}

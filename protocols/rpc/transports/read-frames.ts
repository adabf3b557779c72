// Chunks of bytes to COBS frames.

import { Backlog } from "../../../bindings/stream/backlog.js";
import { type Chunks, LineError } from "../../../bindings/stream/source.js";
import { showThrown } from "../../../bindings/wording.js";
import { readShortcuts, type Vouch } from "../shortcuts.js";
import { unstuff } from "./cobs.js";
import { longFrame, type OnDrop } from "./drops.js";

const NOTHING = /* @__PURE__ */ new Uint8Array(0);

class Splitter {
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

/** `onCancel` runs before the source is cancelled. */
export function framesFrom(
  chunks: Chunks,
  maxBytes: number,
  onDrop: OnDrop,
  onCancel: (reason: unknown) => void,
): ReadableStream<Uint8Array> {
  const splitter = new Splitter(maxBytes, onDrop);
  // The first read locks the source. From then on nobody else can take it, and cancelling reaches it.
  let first: ReturnType<Chunks["read"]> | undefined = chunks.read();
  first.catch(() => undefined);
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let isCancelled = false;

  async function read(vouch: Vouch): Promise<Uint8Array[] | undefined> {
    try {
      for (let chunk = await (first ?? chunks.read()); chunk; chunk = await chunks.read()) {
        first = undefined;
        if (chunk instanceof LineError) splitter.gap(chunk);
        else {
          const frames = splitter.split(chunk, vouch);
          if (frames.length) return frames;
        }
      }
    } catch (error) {
      chunks.release();
      throw error;
    }
    chunks.release();
    if (!isCancelled) controller.close();
    return undefined;
  }

  const stream: ReadableStream<Uint8Array> = new ReadableStream(
    {
      start(given) {
        controller = given;
      },
      async pull() {
        readShortcuts.delete(stream);
        for (const frame of (await read(() => false)) ?? []) controller.enqueue(frame);
      },
      cancel(reason) {
        isCancelled = true;
        onCancel(reason);
        return chunks.release(reason);
      },
    },
    { highWaterMark: 0 },
  );
  readShortcuts.set(stream, read);
  return stream;
}

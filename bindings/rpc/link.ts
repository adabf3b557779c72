import { demand } from "../options.js";
import { LinkError } from "./errors.js";
import { type Frame, parseFrame } from "./frame.js";

/** Two streams of whole frames. */
export interface Transport {
  readable: ReadableStream<Uint8Array>;
  writable: WritableStream<Uint8Array>;
  /** How much it has itself thrown away as noise, if it counts that. */
  readonly dropped?: number;
}

/** One end of a transport, for a client or a server. */
export class Link {
  /** Resolves, and never rejects, when the link has ended for any reason. */
  readonly closed: Promise<void>;
  /** Why, once it has. */
  ending: LinkError | undefined;
  /** The frames that are written and not yet taken by the transport. */
  backlog = 0;

  #dropped = 0;
  readonly #transport: Transport;
  readonly #reader: ReadableStreamDefaultReader<Uint8Array>;
  readonly #writer: WritableStreamDefaultWriter<Uint8Array>;
  readonly #onEnd: (error: LinkError) => void;

  /** `onFrame` may return a promise, to hold back the next frame. */
  constructor(
    transport: Transport,
    onFrame: (frame: Frame) => Promise<unknown> | undefined,
    onEnd: (error: LinkError) => void,
  ) {
    demand(
      !!transport?.readable?.getReader && !!transport.writable?.getWriter,
      "the transport",
      "a readable and a writable stream",
      transport,
    );
    this.#transport = transport;
    this.#reader = transport.readable.getReader();
    this.#writer = transport.writable.getWriter();
    this.#onEnd = onEnd;
    this.#writer.closed.catch((cause) => this.end("the link failed", cause));
    this.closed = this.#pump(onFrame);
  }

  get dropped(): number {
    return this.#dropped + (this.#transport.dropped ?? 0);
  }

  drop(): undefined {
    this.#dropped++;
  }

  /** Resolves when the transport has taken the frame, or has failed and so ended the link. */
  send(frame: Uint8Array): Promise<void> {
    // A handler may answer after the end, and Node 20 throws on a write to a stream that is closing.
    if (this.ending) return Promise.resolve();
    this.backlog++;
    return this.#writer.write(frame).then(this.#taken, this.#refused);
  }

  /** Ends calls at once. What was already sent still goes out. */
  end(reason: string, cause?: unknown): void {
    if (this.ending) return;
    this.ending = new LinkError(
      "Closed",
      cause instanceof Error ? `${reason}: ${cause.message}` : reason,
      cause ? { cause } : undefined,
    );
    this.#onEnd(this.ending);
    // Cancelling the reader may tear down the whole connection, so the writer goes first, unless it is stuck.
    const cancel = (): unknown => this.#reader.cancel().catch(() => undefined);
    const timer = setTimeout(cancel, MAX_FLUSH_MS);
    const finish = (): unknown => [clearTimeout(timer), cancel()];
    this.#writer.close().then(finish, finish);
  }

  readonly #taken = (): void => {
    this.backlog--;
  };

  readonly #refused = (cause: unknown): void => this.end("the link failed", cause);

  async #pump(onFrame: (frame: Frame) => Promise<unknown> | undefined): Promise<void> {
    try {
      for (let next = await this.#reader.read(); !next.done; next = await this.#reader.read()) {
        const frame = this.ending ? undefined : parseFrame(next.value);
        const held = frame ? onFrame(frame) : this.drop();
        if (held) await held;
      }
      this.end("the other side closed the link");
    } catch (cause) {
      this.end("the link failed", cause);
    }
  }
}

const MAX_FLUSH_MS = 1000;

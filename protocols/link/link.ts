import { checkArgument } from "../../bindings/arguments.js";
import { unlessStuck } from "../../bindings/unless-stuck.js";
import { isError, showText } from "../../bindings/wording.js";
import { LinkError } from "./link-error.js";
import { type ReadFrames, readShortcuts, type WriteFrame, writeShortcuts } from "./shortcuts.js";

/** Two streams of whole frames. */
export interface Transport {
  readable: ReadableStream<Uint8Array>;
  writable: WritableStream<Uint8Array>;
  /** How much it has itself thrown away as noise, if it counts that. */
  readonly dropped?: number;
  /** @internal A new object whenever it throws away what may have been a good frame. */
  readonly lastLoss?: { reason: string };
  /** @internal Why the other side closed it, since a stream that closes gives no reason. */
  whyClosed?: Error;
}

/** The client, server or peer at this end. */
interface Owner<Message> {
  /** A frame that gives `undefined` is dropped. If this throws, the link fails. */
  parse(frame: Uint8Array): Message | undefined;
  /** It may return a promise, to hold back the next message. */
  receive(message: Message): Promise<unknown> | undefined;
  /**
   * After lost bytes, a frame may be the tail of another. This says whether it is surely whole, since it was expected.
   */
  expects(message: Message): boolean;
  /** Whether the message means the same whatever callers do about those before it, so that it need not wait for them. */
  isIndependent(message: Message): boolean;
  end(error: LinkError): void;
}

/**
 * A frame that came with others waits this many turns of the microtask queue, as it would behind a web stream's read.
 * In that time a caller can act on an earlier response, such as by subscribing, and a subscriber can keep up.
 */
const TURNS = 3;

const TAKEN: Promise<void> = /* @__PURE__ */ Promise.resolve();

/** One end of a transport, for a client, a server or a peer. */
export class Link<Message> {
  /** Resolves, and never rejects, when the link has ended for any reason. */
  readonly closed: Promise<void>;
  /** Why the link has ended, or `undefined` while it lives. */
  ending: LinkError | undefined;

  #dropped = 0;
  /** The frames that the stream has, and has not finished with. */
  #writing = 0;
  #released: Promise<void> | undefined;
  /** Frames that the stream has no room for wait here, so that they can be withdrawn. */
  readonly #waiting = new Map<Uint8Array, (taken: Promise<void>) => void>();
  /** The front of `#waiting`. It must never be run to its end. A new iterator would step over every deleted entry. */
  readonly #queue = this.#waiting.entries();
  readonly #transport: Transport;
  readonly #reader: ReadableStreamDefaultReader<Uint8Array>;
  readonly #writer: WritableStreamDefaultWriter<Uint8Array>;
  readonly #writeShortcut: WriteFrame | undefined;
  readonly #owner: Owner<Message>;

  constructor(transport: Transport, owner: Owner<Message>) {
    checkArgument(
      !!transport?.readable?.getReader && !!transport.writable?.getWriter,
      "the transport",
      "a readable and a writable stream",
      transport,
    );
    this.#transport = transport;
    this.#reader = transport.readable.getReader();
    this.#writer = transport.writable.getWriter();
    this.#writeShortcut = writeShortcuts.get(transport.writable);
    this.#owner = owner;
    this.#writer.closed.catch((cause) => this.end("the link failed", cause));
    this.closed = this.#pump(readShortcuts.get(transport.readable));
  }

  get dropped(): number {
    return this.#dropped + (this.#transport.dropped ?? 0);
  }

  /** @internal */
  get lastLoss(): Transport["lastLoss"] {
    return this.#transport.lastLoss;
  }

  drop(): undefined {
    this.#dropped++;
  }

  /** The frames that wait for the transport. */
  get backlog(): number {
    return this.#waiting.size;
  }

  /** Resolves when the transport has taken the frame, or has failed and so ended the link. */
  send(frame: Uint8Array): Promise<void> {
    // A handler may answer after the end, and Node 20 throws on a write to a stream that is closing.
    if (this.ending) return TAKEN;
    if (!this.backlog && this.#hasRoom()) return this.#write(frame);
    return new Promise((resolve) => this.#waiting.set(frame, resolve));
  }

  /** A frame that still waits is then never sent, and its promise never settles. */
  withdraw(frame: Uint8Array): void {
    if (this.backlog) this.#waiting.delete(frame);
  }

  /** Ends calls at once. What else was sent still goes out. Resolves when both streams are done with. */
  end(reason: string, cause?: unknown): Promise<void> | undefined {
    if (this.ending) return this.#released;
    this.ending = new LinkError(
      "Closed",
      isError(cause) ? `${reason}: ${showText(String(cause.message))}` : reason,
      cause ? { cause } : undefined,
    );
    this.#owner.end(this.ending);
    while (this.backlog) this.#writeNext();
    // Cancelling the reader may tear down the whole connection, so the writer goes first.
    this.#released = unlessStuck(this.#writer.close()).then(() => unlessStuck(this.#reader.cancel()));
    return this.#released;
  }

  #hasRoom(): boolean {
    return !this.#writing || (!this.#writeShortcut && (this.#writer.desiredSize ?? 0) > 0);
  }

  #write(frame: Uint8Array): Promise<void> {
    let taking: Promise<void> | undefined;
    try {
      taking = this.#writeShortcut ? this.#writeShortcut(frame) : this.#writer.write(frame);
    } catch (cause) {
      taking = Promise.reject(cause);
    }
    if (!taking) return TAKEN;
    this.#writing++;
    return taking.then(this.#taken, this.#refused);
  }

  #writeNext(): void {
    const [frame, resolve] = this.#queue.next().value as [Uint8Array, (taken: Promise<void>) => void];
    this.withdraw(frame);
    resolve(this.#write(frame));
  }

  readonly #taken = (): void => {
    this.#writing--;
    while (this.backlog && this.#hasRoom()) this.#writeNext();
  };

  readonly #refused = (cause: unknown): void => void this.end("the link failed", cause);

  readonly #vouch = (bytes: Uint8Array): boolean => {
    const message = this.#owner.parse(bytes);
    return !!message && this.#owner.expects(message);
  };

  #receive(message: Message | undefined): Promise<unknown> | undefined {
    return message && !this.ending ? this.#owner.receive(message) : this.drop();
  }

  async #pump(shortcut: ReadFrames | undefined): Promise<void> {
    try {
      await (shortcut ? this.#readBatches(shortcut) : this.#readStream());
      this.end("the other side closed the link", this.#transport.whyClosed);
    } catch (cause) {
      this.end("the link failed", cause);
    }
  }

  async #readStream(): Promise<void> {
    for (let next = await this.#reader.read(); !next.done; next = await this.#reader.read()) {
      const held = this.#receive(this.#owner.parse(next.value));
      if (held) await held;
    }
  }

  async #readBatches(read: ReadFrames): Promise<void> {
    for (let frames = await read(this.#vouch); frames; frames = await read(this.#vouch)) {
      for (const bytes of frames) {
        const message = this.#owner.parse(bytes);
        if (message && !this.#owner.isIndependent(message)) for (let turn = 0; turn < TURNS; turn++) await undefined;
        const held = this.#receive(message);
        if (held) await held;
      }
    }
  }
}

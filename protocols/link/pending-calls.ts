import { addAbortListener, removeAbortListener } from "../../bindings/abort.js";
import { expiry, type Lossy } from "./expiry.js";
import { LinkError } from "./link-error.js";

/** What calls need of a link. */
export interface Sender extends Lossy {
  readonly ending: LinkError | undefined;
  send(frame: Uint8Array): unknown;
  /** The frame's call has ended, in whatever way. */
  withdraw(frame: Uint8Array): void;
}

export interface PendingCall<Target> {
  /** What was called. */
  target: Target;
  resolve(response: unknown): void;
  reject(reason: unknown): void;
}

interface Numbering {
  /** How many numbers there are. The one after the last is zero. */
  sequences: number;
  firstSequence: number;
  /** Told of a call that a timeout or a signal ends, whose answer may yet come. */
  onAbandon?: (sequence: number) => void;
}

/**
 * The map of pending calls is made anew after about this many. Once V8 has moved a `Map` to old space,
 * each table that it outgrows is there too, and keeps finished calls alive until a full collection.
 */
const RENEWAL = 1024;

/** The calls in flight on one link, by sequence number. Settling a call removes it. */
export class PendingCalls<Target extends { path: string }> {
  #calls = new Map<number, PendingCall<Target>>();
  #sinceRenewal = 0;
  #next: number;
  readonly #link: Sender;
  readonly #numbering: Numbering;

  constructor(link: Sender, numbering: Numbering) {
    this.#link = link;
    this.#numbering = numbering;
    this.#next = numbering.firstSequence;
  }

  has(sequence: number): boolean {
    return this.#calls.has(sequence);
  }

  get(sequence: number): PendingCall<Target> | undefined {
    return this.#calls.get(sequence);
  }

  /** A number that no call in flight has, so that an answer to something else is never taken for that call's. */
  nextSequence(): number {
    const { sequences } = this.#numbering;
    if (this.#link.ending) throw this.#link.ending;
    if (this.#calls.size >= sequences) throw new LinkError("Busy", `all ${sequences} sequence numbers are in use`);
    let sequence = this.#next;
    while (this.#calls.has(sequence)) sequence = (sequence + 1) % sequences;
    this.#next = (sequence + 1) % sequences;
    return sequence;
  }

  /** Sends a request, and keeps its call until that is settled, the timeout passes or the signal aborts. */
  send(sequence: number, frame: Uint8Array, call: PendingCall<Target>, timeout: number, signal?: AbortSignal): void {
    const link = this.#link;
    const settling =
      (settle: (outcome: unknown) => void) =>
      (outcome: unknown): void => {
        this.#calls.delete(sequence);
        link.withdraw(frame);
        clearTimeout(timer);
        removeAbortListener(signal, abort);
        settle(outcome);
      };
    const entry = { target: call.target, resolve: settling(call.resolve), reject: settling(call.reject) };
    const abandon = (reason: unknown): void => {
      this.#numbering.onAbandon?.(sequence);
      entry.reject(reason);
    };
    const abort = (): void => abandon(signal?.reason);
    const timer = expiry(link, call.target.path, timeout, abandon, link.lastLoss);
    addAbortListener(signal, abort);
    if (++this.#sinceRenewal > RENEWAL + this.#calls.size) {
      this.#calls = new Map(this.#calls);
      this.#sinceRenewal = 0;
    }
    this.#calls.set(sequence, entry);
    link.send(frame);
  }

  rejectAll(error: LinkError): void {
    for (const { reject } of this.#calls.values()) reject(error);
  }
}

// Hands jobs to threads, one at a time each. Threads start when they are first needed.

import { addAbortListener, removeAbortListener } from "../abort.js";
import { nextTask } from "../next-task.js";
import type { Job, Outcome } from "./protocol.js";
import { startThread, type Thread } from "./thread.js";

interface Ticket {
  job: Job;
  resolve(outcome: Outcome): void;
  reject(reason: unknown): void;
}

interface Lane {
  thread: Thread;
  ticket: Ticket | undefined;
  /** The modules that it has. */
  stamps: Set<string>;
}

/** In bytes. A larger buffer is not worth keeping in an idle pool. */
const MAX_SPARE = 4 << 20;

export class Scheduler {
  readonly #lanes = new Set<Lane>();
  readonly #waiting = new Set<Ticket>();
  readonly #stopping = new Set<unknown>();
  readonly #spares: ArrayBuffer[] = [];
  /** The front of `#waiting`. A new iterator would step over the gap of every ticket that has left. */
  #front: Iterator<Ticket> | undefined;

  constructor(
    readonly size: number,
    private readonly url: string | URL | undefined,
  ) {}

  run(job: Job, signal: AbortSignal): Promise<Outcome> {
    let cancel: () => void;
    const outcome = new Promise<Outcome>((resolve, reject) => {
      signal.throwIfAborted();
      const ticket = { job, resolve, reject };
      cancel = () => {
        this.#waiting.delete(ticket);
        // WebAssembly cannot be interrupted, so its thread goes.
        for (const lane of this.#lanes) if (lane.ticket === ticket) this.#retire(lane, signal.reason);
        reject(signal.reason);
      };
      addAbortListener(signal, cancel);
      this.#waiting.add(ticket);
      this.#dispatch();
    });
    return outcome.finally(() => removeAbortListener(signal, cancel));
  }

  /**
   * Takes an outcome's memory that has been read, for a later job to fill. V8 collects the whole heap after every
   * 64 MB of new buffers. Each collection visits all waiting calls, so a new buffer for each call takes quadratic time.
   */
  recycle(memory: ArrayBuffer): void {
    if (memory.byteLength <= MAX_SPARE && this.#spares.length < this.size) this.#spares.push(memory);
  }

  /** Every job must have been cancelled first. */
  async close(): Promise<void> {
    for (const lane of this.#lanes) this.#retire(lane, undefined);
    this.#spares.length = 0;
    await Promise.all(this.#stopping);
  }

  #dispatch(): void {
    while (this.#waiting.size) {
      const idle = [...this.#lanes].find((lane) => !lane.ticket);
      if (!idle && this.#lanes.size >= this.size) return;
      this.#front ??= this.#waiting.values();
      const ticket: Ticket = this.#front.next().value;
      this.#waiting.delete(ticket);
      try {
        const lane = idle ?? this.#start();
        const job = { ...ticket.job, spare: this.#spares.pop() };
        lane.thread.post(lane.stamps.has(job.stamp) ? { ...job, module: undefined } : job);
        lane.stamps.add(job.stamp);
        lane.ticket = ticket;
        lane.thread.setBusy(true);
      } catch (error) {
        ticket.reject(error);
      }
    }
    this.#front = undefined;
  }

  #start(): Lane {
    const finish = (outcome: Outcome): void => {
      if (!this.#lanes.has(lane)) return;
      lane.ticket?.resolve(outcome);
      lane.ticket = undefined;
      lane.thread.setBusy(false);
      this.#dispatch();
    };
    const lane: Lane = {
      thread: startThread(this.url, finish, (error) => this.#retire(lane, error)),
      ticket: undefined,
      stamps: new Set(),
    };
    this.#lanes.add(lane);
    return lane;
  }

  #retire(lane: Lane, reason: unknown): void {
    if (!this.#lanes.delete(lane)) return;
    lane.ticket?.reject(reason);
    lane.thread.setBusy(true);
    const stopped: unknown = lane.thread.stop()?.finally(() => this.#stopping.delete(stopped));
    if (stopped) this.#stopping.add(stopped);
    // Later, so that calls which are cancelled together, or time out together, start no new thread for each other.
    if (this.#waiting.size) void nextTask().then(() => this.#dispatch());
  }
}

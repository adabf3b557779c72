// Decides when each message goes out. For every peer but Neovim, that is at once.
//
// Neovim keeps the requests that it waits for on a stack, and closes the channel at an answer to any but the top one.
// What we sent earlier may be about to push another request, and an answered one leaves the stack only a little later.
// So each answer follows a round trip, during which nothing else is sent. Neovim works in order, so when that returns
// we have seen every request on its stack, and the last answered one is gone.

import type { Link } from "../link/link.js";
import type { LinkError } from "../link/link-error.js";
import type { Sender } from "../link/pending-calls.js";
import type { Message } from "./messages.js";

/** A request of the other side's whose answer has not gone out. */
interface OpenRequest {
  answer?: Uint8Array;
  /** Our calls that Neovim runs while it waits for this answer. It cannot go on before they end. */
  calls?: Set<Uint8Array>;
}

/** After this long, held messages go out and the round trip starts again. Neovim may be waiting for one, such as a key. */
const MAX_HOLD_MS = 1000;

export class Outbox implements Sender {
  #isNeovim = false;
  /** In the order in which they came. */
  readonly #open = new Set<OpenRequest>();
  /** During a round trip, the frames that wait, and how to send each. */
  #held: Map<Uint8Array, () => void> | undefined;
  readonly #link: Link<Message>;
  readonly #call: (method: string, params: unknown[], timeout: number) => Promise<unknown>;

  /** `call` must send its request before it returns. */
  constructor(link: Link<Message>, call: (method: string, params: unknown[], timeout: number) => Promise<unknown>) {
    this.#link = link;
    this.#call = call;
  }

  get ending(): LinkError | undefined {
    return this.#link.ending;
  }

  /** Only Neovim has such methods. Its requests can nest only once we have used one. */
  noteMethod(method: string): void {
    this.#isNeovim ||= method.startsWith("nvim_");
  }

  /** Sends the request of a call. */
  send(frame: Uint8Array): void {
    if (this.#held) {
      this.#held.set(frame, () => this.send(frame));
      return;
    }
    const innermost = this.#innermost();
    if (innermost) innermost.calls = (innermost.calls ?? new Set()).add(frame);
    this.#link.send(frame);
  }

  withdraw(frame: Uint8Array): void {
    this.#link.withdraw(frame);
    if (!this.#isNeovim) return;
    this.#held?.delete(frame);
    for (const { calls } of this.#open) calls?.delete(frame);
    this.#advance();
  }

  notify(frame: Uint8Array): Promise<void> {
    const held = this.#held;
    if (!held) return this.#link.send(frame);
    return new Promise((resolve) => held.set(frame, () => resolve(this.#link.send(frame))));
  }

  /** To be called as soon as a request comes. */
  open(): OpenRequest {
    const request: OpenRequest = {};
    this.#open.add(request);
    return request;
  }

  answer(request: OpenRequest, frame: Uint8Array): void {
    request.answer = frame;
    if (this.#isNeovim) this.#advance();
    else this.#sendAnswer(request);
  }

  /** Before the link is closed, sends what waits for a round trip. */
  flush(): void {
    this.#release();
    const ready = this.#ready();
    if (ready) this.#sendAnswer(ready);
  }

  #innermost(): OpenRequest | undefined {
    return this.#isNeovim && this.#open.size ? [...this.#open].at(-1) : undefined;
  }

  #ready(): OpenRequest | undefined {
    const innermost = this.#innermost();
    return innermost?.answer && !innermost.calls?.size ? innermost : undefined;
  }

  #sendAnswer(request: OpenRequest): void {
    this.#open.delete(request);
    this.#link.send(request.answer as Uint8Array);
  }

  #release(): void {
    const held = this.#held;
    this.#held = undefined;
    for (const send of held?.values() ?? []) send();
  }

  #advance(): void {
    const ready = this.#held || this.ending ? undefined : this.#ready();
    if (!ready) return;
    const roundTrip = this.#call("nvim_eval", ["0"], MAX_HOLD_MS);
    // It is no call of the user's, so closing need not wait for it.
    ready.calls?.clear();
    this.#held = new Map();
    const finish = (hasReturned: boolean): void => {
      // An answer that became ready meanwhile must follow what its handler sent, which is still held.
      if (hasReturned && this.#ready() === ready) this.#sendAnswer(ready);
      this.#release();
      this.#advance();
    };
    // An error from the other side has made the trip too.
    roundTrip.then(
      () => finish(true),
      (error) => finish((error as LinkError).code !== "Timeout"),
    );
  }
}

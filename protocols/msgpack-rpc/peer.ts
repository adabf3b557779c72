import { checkArgument, checkKeys } from "../../bindings/arguments.js";
import type { Options } from "../../bindings/msgpack/index.js";
import { quote } from "../../bindings/wording.js";
import { type CallOptions, checkCallOptions, checkTimeout, USUAL_TIMEOUT_MS } from "../link/call-options.js";
import { Link } from "../link/link.js";
import type { LinkError } from "../link/link-error.js";
import { PendingCalls } from "../link/pending-calls.js";
import { type Handler, Handlers } from "./handlers.js";
import { failureIn, IDS, type Message, Messages, type Response } from "./messages.js";
import { Outbox } from "./outbox.js";
import { RemoteError } from "./remote-error.js";
import { type Streams, transportOver } from "./transport.js";

/** The protocol has no frames or checksums, so their options are not among these. */
const CODEC_OPTIONS = [
  "extensions",
  "floats",
  "interned",
  "limits",
  "omitUndefined",
  "rawStrings",
  "sortKeys",
  "timestamps",
] as const;

export interface PeerOptions extends Pick<Options, (typeof CODEC_OPTIONS)[number]> {
  /** For each call, in milliseconds. Default: 5,000. `Infinity` waits for ever. */
  timeout?: number | undefined;
}

export interface Peer {
  /** Any number may be in flight, and be answered in any order. The other side's error is a `RemoteError`. */
  call(method: string, params?: readonly unknown[], options?: CallOptions): Promise<unknown>;
  /**
   * Throws at once if the link has ended or the params cannot be encoded. The promise need not be awaited: it
   * resolves when the stream has room for more, and never rejects.
   */
  notify(method: string, params?: readonly unknown[]): Promise<void>;
  /** A handler that throws is answered for with its error's message, or with the value of its `RemoteError`. */
  handle(method: string, handler: Handler): Peer;
  /** Listens for a notification. What a listener throws goes to `console.error`. */
  on(method: string, listener: Handler): Peer;
  /** Rejects pending calls, and resolves when the streams are closed. */
  close(): Promise<void>;
  /** Resolves when the link has ended, from either side. */
  readonly closed: Promise<void>;
  /** What ended the link, or `undefined` while it lives. */
  readonly reason: LinkError | undefined;
}

/** One end of a msgpack-rpc link. It both calls and serves. */
export function peer(streams: Streams, options: PeerOptions = {}): Peer {
  checkKeys(options, "options", ["timeout", ...CODEC_OPTIONS]);
  const { timeout: usualTimeout = USUAL_TIMEOUT_MS, ...codecOptions } = options;
  checkTimeout(usualTimeout);
  const messages = new Messages(codecOptions);
  const handlers = new Handlers(messages);

  const link: Link<Message> = new Link<Message>(transportOver(streams, options.limits), {
    parse: (frame) => messages.parse(frame),
    receive,
    expects: () => false,
    isIndependent: ({ kind }) => kind === "response",
    end: (error) => pending.rejectAll(error),
  });
  const outbox = new Outbox(link, (method, params, timeout) => call(method, params, { timeout }));
  const pending = new PendingCalls<{ path: string }>(outbox, { sequences: IDS, firstSequence: 0 });

  function receive(message: Message): undefined {
    if (message.kind === "response") settle(message);
    else if (message.kind === "notification") handlers.notify(message);
    else {
      const request = outbox.open();
      handlers.answer(message).then(
        (frame) => outbox.answer(request, frame),
        (cause) => link.end(`no answer to ${quote(message.method)} could be encoded`, cause),
      );
    }
  }

  /** An answer to a call that has ended is dropped. */
  function settle({ id, error, result, failure }: Response): void {
    const waiting = pending.get(id);
    if (!waiting) return;
    const method = waiting.target.path;
    if (failure) waiting.reject(failureIn(`the response to ${quote(method)}`, failure));
    else if (error !== null) waiting.reject(new RemoteError(error, method));
    else waiting.resolve(result);
  }

  /** Checks and encodes a request, or with no id a notification. */
  function frameOf(method: string, params: readonly unknown[], id?: number): Uint8Array {
    checkMethod(method);
    checkArgument(Array.isArray(params), `the params of ${quote(method)}`, "an array", params);
    outbox.noteMethod(method);
    try {
      return id === undefined ? messages.notification(method, params) : messages.request(id, method, params);
    } catch (thrown) {
      throw failureIn(`the params of ${quote(method)}`, thrown);
    }
  }

  function call(method: string, params: readonly unknown[] = [], given?: CallOptions): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { signal, timeout = usualTimeout } = checkCallOptions(given);
      signal?.throwIfAborted();
      const id = pending.nextSequence();
      pending.send(id, frameOf(method, params, id), { target: { path: method }, resolve, reject }, timeout, signal);
    });
  }

  const self: Peer = {
    call,
    notify(method, params = []) {
      if (link.ending) throw link.ending;
      return outbox.notify(frameOf(method, params));
    },
    handle(method, handler) {
      handlers.handle(checkMethod(method), handler);
      return self;
    },
    on(method, listener) {
      handlers.on(checkMethod(method), listener);
      return self;
    },
    async close() {
      outbox.flush();
      await link.end("the peer was closed");
    },
    closed: link.closed,
    get reason() {
      return link.ending;
    },
  };
  return self;
}

function checkMethod(method: string): string {
  checkArgument(typeof method === "string", "the method", "a string", method);
  return method;
}

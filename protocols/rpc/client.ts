import { addAbortListener, removeAbortListener } from "../../bindings/abort.js";
import { checkArgument, checkKeys } from "../../bindings/arguments.js";
import type { Limits } from "../../bindings/limits.js";
import type { Decoded, Schema } from "../../bindings/schema/types.js";
import { type CallOptions, checkCallOptions, checkTimeout, USUAL_TIMEOUT_MS } from "../link/call-options.js";
import { expiry, lossSince } from "../link/expiry.js";
import { Link, type Transport } from "../link/link.js";
import { LinkError } from "../link/link-error.js";
import { type PendingCall, PendingCalls } from "../link/pending-calls.js";
import { bodiesWithin, HEAVY } from "./bodies.js";
import { award, type Claim } from "./claims.js";
import { codecFor, type Endpoint, errors, getSchemas, schemaData, type Topic } from "./definitions.js";
import { type Discovered, Report } from "./discovery.js";
import { WireError } from "./errors.js";
import { type Frame, frameOf, parseFrame } from "./frame.js";
import { isUnmistakable, matches } from "./key.js";
import { Deferred, Queue, type SubscribeOptions, type Subscription } from "./subscription.js";

interface ClientOptions {
  /** For each call, in milliseconds. Default: 5,000. `Infinity` waits for ever. */
  timeout?: number | undefined;
  /** The width of sequence numbers, which bounds the calls in flight. Default: 4. */
  sequenceBytes?: 1 | 2 | 4 | undefined;
  /**
   * The first call's sequence number. Default: 0, as in the Rust client. A random one keeps the client from taking a
   * late reply to an earlier client for its own.
   */
  firstSequence?: number | undefined;
  /** As a codec's, for each request, response and topic message. */
  limits?: Partial<Limits> | undefined;
}

export interface Client {
  /** Any number may be in flight, and be answered in any order. */
  call<Request, Response, In = never, Out = unknown>(
    endpoint: Endpoint<Request, Response, In, never, unknown, Out>,
    request: NoInfer<Request | In>,
    options?: CallOptions,
  ): Promise<Decoded<Response, Out>>;
  /** Resolves when the transport has taken the message. */
  publish<Message, In = never>(topic: Topic<Message, In>, message: NoInfer<Message | In>): Promise<void>;
  subscribe<Message, Out = unknown>(
    topic: Topic<Message, never, Out>,
    options?: SubscribeOptions,
  ): Subscription<Decoded<Message, Out>>;
  /** Asks the device what it offers. The results are ready to use, with no local types. */
  discover(options?: CallOptions): Promise<Discovered>;
  /** Rejects pending calls, ends subscriptions, and resolves when the transport is closed. */
  close(): Promise<void>;
  /** Resolves when the link has ended, from either side. */
  readonly closed: Promise<void>;
  /** What ended the link, or `undefined` while it lives. Its `cause` is the transport's own error, if there is one. */
  readonly reason?: LinkError | undefined;
  /** Noise, bad headers, bad messages and frames that nothing was waiting for. */
  readonly dropped: number;
}

type Pending = PendingCall<Endpoint>;

interface Listener extends Claim {
  end(): void;
}

export function client(transport: Transport, options: ClientOptions = {}): Client {
  checkKeys(options, "options", ["timeout", "sequenceBytes", "firstSequence", "limits"]);
  const { timeout: usualTimeout = USUAL_TIMEOUT_MS, sequenceBytes = 4, firstSequence = 0 } = options;
  checkTimeout(usualTimeout);
  checkArgument([1, 2, 4].includes(sequenceBytes), "sequenceBytes", "1, 2 or 4", sequenceBytes);
  const bodies = bodiesWithin(options.limits);
  const sequences = 256 ** sequenceBytes;
  const isSequence = Number.isInteger(firstSequence) && firstSequence >= 0 && firstSequence < sequences;
  checkArgument(isSequence, "firstSequence", `an integer from 0 to ${sequences - 1}`, firstSequence);
  const listeners = new Set<Listener>();
  /** Keys start whole, and then take the width that the device answers in. */
  let keyBytes = 8;
  /** A range that has the number of every message and abandoned call. The device may yet refuse any of those. */
  let [firstLoose, lastLoose] = [Infinity, -1];
  let discovering: Promise<unknown> = Promise.resolve();

  const link: Link<Frame> = new Link(transport, {
    parse: parseFrame,
    receive,
    expects: (frame) =>
      claimsOn(frame).some(({ kind, key }) =>
        kind === "topic" ? isUnmistakable(key, frame.key) : pending.has(frame.sequence),
      ),
    isIndependent: (frame) => !!callAnsweredBy(frame),
    end(error) {
      pending.rejectAll(error);
      for (const listener of listeners) listener.end();
    },
  });
  const pending = new PendingCalls<Endpoint>(link, { sequences, firstSequence, onAbandon: loosen });

  function receive(frame: Frame): undefined {
    const { sequence } = frame;
    // A server echoes a number at the width that it came in.
    const mayBeAnswer =
      frame.sequenceBytes === sequenceBytes &&
      (pending.has(sequence) || (sequence >= firstLoose && sequence <= lastLoose));
    if (!award(claimsOn(frame), frame, mayBeAnswer)) link.drop();
  }

  function callAnsweredBy({ sequence, key }: Frame): Pending | undefined {
    const waiting = pending.get(sequence);
    return waiting && matches(waiting.target.responseKey, key) ? waiting : undefined;
  }

  /** All that the frame's key and number allow it to be. */
  function claimsOn(frame: Frame): Claim[] {
    const answered = callAnsweredBy(frame);
    const response = answered && responseTo(answered, frame);
    const claims = response ? [response] : [];
    for (const listener of listeners) {
      // No width parts a topic from a response of the same path and type, so there the number decides.
      if (matches(listener.key, frame.key) && !(response && matches(listener.key, response.key))) claims.push(listener);
    }
    if (matches(errors.key, frame.key)) claims.push(refusalOf(pending.get(frame.sequence), frame));
    return claims;
  }

  function responseTo({ target: endpoint, resolve, reject }: Pending, frame: Frame): Claim {
    return {
      kind: "response",
      path: endpoint.path,
      key: endpoint.responseKey,
      codec: () => bodies.codecFor(endpoint.response),
      take(body) {
        keyBytes = frame.keyBytes;
        try {
          resolve(bodies.codecFor(endpoint.response).decode(body));
        } catch (error) {
          reject(error);
        }
      },
      fail: reject,
    };
  }

  /** With no call, it is the refusal of a topic's message or of a call that has ended. */
  function refusalOf(waiting: Pending | undefined, frame: Frame): Claim {
    return {
      kind: "refusal",
      path: errors.path,
      key: errors.key,
      codec: () => codecFor(errors.message),
      take(body) {
        if (!waiting) return link.drop();
        keyBytes = frame.keyBytes;
        try {
          waiting.reject(new WireError(codecFor(errors.message).decode(body), waiting.target.path));
        } catch (error) {
          waiting.reject(error);
        }
      },
      fail: (error) => waiting?.reject(error),
    };
  }

  function loosen(sequence: number): void {
    firstLoose = Math.min(firstLoose, sequence);
    lastLoose = Math.max(lastLoose, sequence);
  }

  function call<Request, Response>(
    endpoint: Endpoint<Request, Response>,
    request: Request,
    given?: CallOptions,
  ): Promise<Response> {
    return new Promise((resolve, reject) => {
      const { signal, timeout = usualTimeout } = checkCallOptions(given);
      checkArgument(!!endpoint?.requestKey, "the first argument of call", "an endpoint", endpoint);
      signal?.throwIfAborted();
      const body = bodies.codecFor(endpoint.request).encode(request);
      const sequence = pending.nextSequence();
      const frame = frameOf({ keyBytes, sequence, sequenceBytes }, endpoint.requestKey, body);
      pending.send(sequence, frame, { target: endpoint, resolve, reject }, timeout, signal);
    });
  }

  function subscribe<Message>(topic: Topic<Message>, given: SubscribeOptions = {}): Subscription<Message> {
    checkArgument(!!topic?.key, "the first argument of subscribe", "a topic", topic);
    checkKeys(given, "options", ["capacity", "onMissed", "signal"]);
    const { capacity = 1024, onMissed, signal } = given;
    checkArgument(capacity >= 1, "capacity", "1 or more", capacity);
    const end = (): void => queue.end();
    const queue = new Queue<Message>(capacity, onMissed, () => {
      listeners.delete(listener);
      removeAbortListener(signal, end);
    });
    const listener: Listener = {
      kind: "topic",
      path: topic.path,
      key: topic.key,
      codec: () => bodies.codecFor(topic.message),
      take(body) {
        try {
          queue.push(messageFrom(topic.message, body));
        } catch {
          link.drop();
        }
      },
      fail: (error) => queue.end(error),
      end,
    };
    listeners.add(listener);
    addAbortListener(signal, end);
    if (link.ending || signal?.aborted) end();
    return queue;
  }

  /** A heavy message is checked now, but waits as its bytes. */
  function messageFrom<Message>(schema: Schema<Message>, body: Uint8Array): Message | Deferred<Message> {
    const message = bodies.decodeIfLight(schema, body);
    if (message !== HEAVY) return message;
    const { decode } = bodies.codecFor(schema);
    const copy = new Uint8Array(body);
    decode(copy);
    return new Deferred(() => decode(copy));
  }

  /** A long report may take its time: the timeout starts again at each entry. */
  async function askForReport({ signal, timeout = usualTimeout }: CallOptions): Promise<Discovered> {
    signal?.throwIfAborted();
    const report = new Report();
    const { lastLoss } = link;
    const own = new AbortController();
    const stop = (reason: unknown): void => own.abort(reason);
    const abort = (): void => stop(signal?.reason);
    let timer = expiry(link, getSchemas.path, timeout, stop, lastLoss);
    const listener: Listener = {
      kind: "topic",
      path: schemaData.path,
      key: schemaData.key,
      codec: () => codecFor(schemaData.message),
      fail: stop,
      end: () => undefined,
      take(body) {
        clearTimeout(timer);
        timer = expiry(link, getSchemas.path, timeout, stop, lastLoss);
        try {
          report.add(body);
        } catch (error) {
          stop(error);
        }
      },
    };
    listeners.add(listener);
    addAbortListener(signal, abort);
    try {
      return report.finish(await call(getSchemas, null, { signal: own.signal, timeout: Infinity }));
    } catch (error) {
      const loss = lossSince(link, lastLoss);
      if (!loss || !(error instanceof LinkError) || error.code !== "LostData") throw error;
      throw new LinkError("LostData", `a part of the report did not come${loss}`, { cause: error });
    } finally {
      clearTimeout(timer);
      listeners.delete(listener);
      removeAbortListener(signal, abort);
    }
  }

  /** One at a time, since the entries of two reports could not be told apart. A signal works while it waits. */
  function discover(given?: CallOptions): Promise<Discovered> {
    return new Promise((resolve, reject) => {
      const options = checkCallOptions(given);
      const { signal } = options;
      const abort = (): void => reject(signal?.reason);
      signal?.throwIfAborted();
      addAbortListener(signal, abort);
      discovering = discovering
        .then(() => askForReport(options))
        .then(resolve, reject)
        .then(() => removeAbortListener(signal, abort));
    });
  }

  return {
    call: call as Client["call"],
    async publish(topic, message) {
      checkArgument(!!topic?.key, "the first argument of publish", "a topic", topic);
      const sequence = pending.nextSequence();
      const body = bodies.codecFor<unknown>(topic.message).encode(message);
      loosen(sequence);
      await link.send(frameOf({ keyBytes, sequence, sequenceBytes }, topic.key, body));
      if (link.ending) throw link.ending;
    },
    subscribe: subscribe as Client["subscribe"],
    discover,
    async close() {
      await link.end("the client was closed");
    },
    closed: link.closed,
    get reason() {
      return link.ending;
    },
    get dropped() {
      return link.dropped;
    },
  };
}

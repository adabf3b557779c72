import { checkArgument, checkKeys } from "../../bindings/arguments.js";
import type { Limits } from "../../bindings/limits.js";
import type { Decoded } from "../../bindings/schema/types.js";
import { type CallOptions, checkCallOptions, checkTimeout, USUAL_TIMEOUT_MS } from "../link/call-options.js";
import { Link, type Transport } from "../link/link.js";
import type { LinkError } from "../link/link-error.js";
import { type PendingCall, PendingCalls } from "../link/pending-calls.js";
import { bodiesWithin } from "./bodies.js";
import { type Claim, deliver, type Listener } from "./claims.js";
import { codecFor, type Endpoint, errors, getSchemas, type Topic } from "./definitions.js";
import { discoverer } from "./discoverer.js";
import type { Discovered } from "./discovery.js";
import { WireError } from "./errors.js";
import { type Frame, frameOf, parseFrame } from "./frame.js";
import { isUnmistakable, matches } from "./key.js";
import { type SubscribeOptions, type Subscription, subscribe } from "./subscription.js";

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
  /**
   * This range holds the sequence number of every published message and abandoned call. The device may yet refuse
   * those.
   */
  let [firstUnanswered, lastUnanswered] = [Infinity, -1];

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
  const pending = new PendingCalls<Endpoint>(link, { sequences, firstSequence, onAbandon: noteUnanswered });

  function receive(frame: Frame): undefined {
    const { sequence } = frame;
    // A server echoes a number at the width that it came in.
    const mayBeAnswer =
      frame.sequenceBytes === sequenceBytes &&
      (pending.has(sequence) || (sequence >= firstUnanswered && sequence <= lastUnanswered));
    if (!deliver(claimsOn(frame), frame, mayBeAnswer)) link.drop();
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

  function noteUnanswered(sequence: number): void {
    firstUnanswered = Math.min(firstUnanswered, sequence);
    lastUnanswered = Math.max(lastUnanswered, sequence);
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

  return {
    call: call as Client["call"],
    async publish(topic, message) {
      checkArgument(!!topic?.key, "the first argument of publish", "a topic", topic);
      const sequence = pending.nextSequence();
      const body = bodies.codecFor<unknown>(topic.message).encode(message);
      noteUnanswered(sequence);
      await link.send(frameOf({ keyBytes, sequence, sequenceBytes }, topic.key, body));
      if (link.ending) throw link.ending;
    },
    subscribe: ((topic: Topic, given?: SubscribeOptions) =>
      subscribe({ link, listeners, bodies }, topic, given)) as Client["subscribe"],
    discover: discoverer(link, listeners, (given) => call(getSchemas, null, given), usualTimeout),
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

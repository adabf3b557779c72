import { checkArgument, checkKeys } from "../../bindings/arguments.js";
import { badSchema } from "../../bindings/errors.js";
import type { Limits } from "../../bindings/limits.js";
import type { Decoded } from "../../bindings/schema/types.js";
import { quote } from "../../bindings/wording.js";
import { Link, type Transport } from "../link/link.js";
import { bodiesWithin, HEAVY } from "./bodies.js";
import {
  codecFor,
  type Endpoint,
  errors,
  getSchemas,
  logging,
  ping,
  schemaData,
  type Topic,
  type WireErrorValue,
} from "./definitions.js";
import { WireError } from "./errors.js";
import { type Frame, frameOf, parseFrame } from "./frame.js";
import { isUnmistakable, matches } from "./key.js";
import { reportOf } from "./server-report.js";

interface ServerOptions {
  /** The width of the keys that it sends, and the least that it takes. Default: 8. */
  keyBytes?: 1 | 2 | 4 | 8 | undefined;
  /** Topics that it will publish, so that discovery lists them before the first message. */
  topics?: readonly Topic[] | undefined;
  /** Takes what a handler throws. Default: `console.error`. */
  onError?: ((error: unknown, path: string) => void) | undefined;
  /** As a codec's, for each request, response and topic message. */
  limits?: Partial<Limits> | undefined;
}

export interface Server {
  /** A handler that throws is answered for with `FailedToSpawn`, or with the `WireError` that it threw. */
  handle<Request, Response, In = never, Out = unknown>(
    endpoint: Endpoint<Request, Response, never, In, Out>,
    handler: (request: Decoded<Request, Out>) => NoInfer<Response | In> | Promise<NoInfer<Response | In>>,
  ): Server;
  on<Message, Out = unknown>(
    topic: Topic<Message, never, Out>,
    listener: (message: Decoded<Message, Out>) => unknown,
  ): Server;
  /** Sends to every link. One that is far behind misses the message. */
  publish<Message, In = never>(topic: Topic<Message, In>, message: NoInfer<Message | In>): void;
  /** Serves one more link, until it ends. */
  serve(transport: Transport): Promise<void>;
  /** Closes every link. */
  close(): Promise<void>;
  /** Noise, bad headers and bad topic messages, and messages that a slow link missed. */
  readonly dropped: number;
}

interface Route {
  key: Uint8Array;
  source: Endpoint | Topic;
  handlers: ((value: never, link: Link<Frame>) => unknown)[];
}

/** A link with this many handlers running is read no further. */
const MAX_RUNNING = 1024;
/** A link with more frames than this waiting to go out misses topic messages. */
const MAX_BACKLOG = 4096;

/** A request with a heavy body counts for this many of those that are running. */
const HEAVY_WEIGHT = 256;

export function server(options: ServerOptions = {}): Server {
  checkKeys(options, "options", ["keyBytes", "topics", "onError", "limits"]);
  const { keyBytes = 8, topics = [], onError = (error, path) => console.error(`${quote(path)}:`, error) } = options;
  checkArgument([1, 2, 4, 8].includes(keyBytes), "keyBytes", "1, 2, 4 or 8", keyBytes);
  const bodies = bodiesWithin(options.limits);
  const routes: Route[] = [];
  const outgoing: Topic[] = [schemaData, logging];
  const links = new Set<Link<Frame>>();
  let droppedBefore = 0;
  let published = 0;

  function route(key: Uint8Array, source: Endpoint | Topic, handler: Route["handlers"][number]): Server {
    checkArgument(!!key && typeof handler === "function", "the arguments", "a definition and a function", handler);
    const clash = routes.find((other) => matches(other.key, key, keyBytes));
    if (clash && "key" in source && matches(clash.key, key)) clash.handlers.push(handler);
    else if (clash && matches(clash.key, key)) throw badSchema(`${quote(source.path)} has a handler already`);
    else if (clash) throw collision(source, clash.source);
    else {
      if ("request" in source) checkAgainstTopics(source.responseKey, source);
      routes.push({ key, source, handlers: [handler] });
    }
    return self;
  }

  function collision(one: { path: string }, other: { path: string }): Error {
    return badSchema(`${quote(one.path)} and ${quote(other.path)} share a ${keyBytes}-byte key; raise keyBytes`);
  }

  /** Only its key tells a client a topic's message or an error from anything else that it is sent. */
  function checkAgainstTopics(key: Uint8Array, source: Endpoint | Topic): void {
    const clash = [errors, ...outgoing].find((topic) => matches(topic.key, key, keyBytes) && !matches(topic.key, key));
    if (clash) throw collision(source, clash);
  }

  function offer(topic: Topic): void {
    checkArgument(!!topic?.key, "a topic", "one that rpc.topic made", topic);
    if (outgoing.some(({ key }) => matches(key, topic.key))) return;
    checkAgainstTopics(topic.key, topic);
    for (const { source } of routes) {
      const key = "request" in source ? source.responseKey : topic.key;
      if (matches(key, topic.key, keyBytes) && !matches(key, topic.key)) throw collision(topic, source);
    }
    outgoing.push(topic);
  }

  function topicFrame({ key }: Topic, body: Uint8Array): Uint8Array {
    published = (published + 1) % 2 ** 16;
    return frameOf({ keyBytes, sequence: published, sequenceBytes: 2 }, key, body);
  }

  /** `onHeavy` is called before this returns, or never. */
  async function answer(link: Link<Frame>, frame: Frame, onHeavy: () => void): Promise<void> {
    const reply = (key: Uint8Array, body: Uint8Array): Promise<void> =>
      link.send(frameOf({ ...frame, keyBytes }, key, body));
    const refuse = (value: WireErrorValue): Promise<void> => reply(errors.key, codecFor(errors.message).encode(value));
    if (frame.keyBytes < keyBytes) return refuse({ tag: "KeyTooSmall" });
    const found = routes.find(({ key }) => matches(key, frame.key));
    if (!found) return refuse({ tag: "UnknownKey" });

    const { source, handlers } = found;
    const isTopic = "key" in source;
    let stage: WireErrorValue = { tag: "DeserFailed" };
    try {
      const schema = isTopic ? source.message : source.request;
      let value = bodies.decodeIfLight(schema, frame.body);
      if (value === HEAVY) {
        value = bodies.codecFor(schema).decode(frame.body);
        onHeavy();
      }
      stage = { tag: "FailedToSpawn" };
      const [response] = await Promise.all(handlers.map(async (handler) => handler(value as never, link)));
      stage = { tag: "SerFailed" };
      if (!isTopic) await reply(source.responseKey, bodies.codecFor(source.response).encode(response ?? null));
    } catch (error) {
      if (stage.tag === "DeserFailed") link.drop();
      else if (!(error instanceof WireError)) onError(error, source.path);
      if (!isTopic) await refuse(error instanceof WireError ? error.value : stage);
    }
  }

  function report(_: null, link: Link<Frame>): unknown {
    const sources = routes.map(({ source }) => source);
    const { entries, totals } = reportOf(
      sources.filter((source) => "request" in source),
      outgoing,
      sources.filter((source) => "key" in source),
    );
    for (const entry of entries) link.send(topicFrame(schemaData, codecFor(schemaData.message).encode(entry)));
    return totals;
  }

  const self: Server = {
    handle: (endpoint, handler) => route(endpoint?.requestKey, endpoint, (request) => handler(request)),
    on: (topic, listener) => route(topic?.key, topic, (message) => listener(message)),
    publish(topic, message) {
      offer(topic);
      const frame = topicFrame(topic, bodies.codecFor<unknown>(topic.message).encode(message));
      for (const link of links) {
        if (link.backlog > MAX_BACKLOG) link.drop();
        else link.send(frame);
      }
    },
    async serve(transport) {
      let running = 0;
      let onRoom: (() => void) | undefined;
      const receive = (frame: Frame): Promise<unknown> | undefined => {
        let weight = 1;
        const onHeavy = (): void => {
          weight = HEAVY_WEIGHT;
        };
        const finish = (): void => {
          running -= weight;
          if (running < MAX_RUNNING) onRoom?.();
        };
        // Only `onError` itself can still throw here, and that must not stop the server either.
        answer(link, frame, onHeavy).then(finish, finish);
        running += weight;
        if (running < MAX_RUNNING) return undefined;
        return new Promise<void>((resolve) => {
          onRoom = resolve;
        });
      };
      const expects = (frame: Frame): boolean => routes.some(({ key }) => isUnmistakable(key, frame.key));
      const link = new Link(transport, {
        parse: parseFrame,
        receive,
        expects,
        isIndependent: () => false,
        end: () => onRoom?.(),
      });
      links.add(link);
      await link.closed;
      links.delete(link);
      droppedBefore += link.dropped;
    },
    async close() {
      await Promise.all([...links].map((link) => link.end("the server was closed")));
    },
    get dropped() {
      return [...links].reduce((sum, link) => sum + link.dropped, droppedBefore);
    },
  };
  route(ping.requestKey, ping, (value) => value);
  route(getSchemas.requestKey, getSchemas, report);
  topics.forEach(offer);
  return self;
}

import { checkArgument, checkKeys, checkSize } from "../../bindings/arguments.js";
import type { Codec } from "../../bindings/codec.js";
import { quote } from "../../bindings/wording.js";
import { type BodyCodec, decodeBody } from "./decode-body.js";
import { Formats } from "./formats.js";
import { PLAIN_TEXT } from "./http-error.js";
import { checkMessage, headerOf, itemsOf, type Message, type NodeResponse } from "./message.js";
import { readBody } from "./read-body.js";

interface NegotiateOptions {
  /** The longest body that `read` takes. Default: 1 MiB. */
  maxBytes?: number | undefined;
}

/** Reads and writes bodies of one type, in several formats. `In` and `Out` are as a codec's. */
export interface Negotiated<T, In = never, Out = T> {
  /** The body of a `Request`, a `Response` or an `IncomingMessage`, by its `Content-Type`. Throws an `HttpError`. */
  read(message: Message): Promise<Out>;
  /** The value in the format that the request likes best, or else a 406 that lists the formats. */
  respond(request: Message, value: T | In, init?: ResponseInit): Response;
  /** As `respond`, for `node:http` and Express. It ends the response, with the status and headers that it has. */
  send(request: Message, response: NodeResponse, value: T | In): void;
}

interface Reply {
  isRefusal: boolean;
  type: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** `codecs` has a codec for each media type. The first is the default. */
export function negotiate<T, In = never, Out = T>(
  codecs: Record<string, Codec<T, In, Out>>,
  options: NegotiateOptions = {},
): Negotiated<T, In, Out> {
  const formats = new Formats(codecs as Record<string, BodyCodec>);
  checkKeys(options, "options", ["maxBytes"]);
  const { maxBytes = 1 << 20 } = options;
  checkSize(maxBytes, "maxBytes", 0);

  function replyTo(request: Message, value: unknown): Reply {
    checkMessage(request, "the request");
    const format = formats.acceptedBy(request);
    if (format) return { isRefusal: false, type: format.type, bytes: format.codec.encode(value) };
    const text = `expected an Accept header that allows one of ${formats.list}, found ${quote(headerOf(request, "accept"))}`;
    return { isRefusal: true, type: PLAIN_TEXT, bytes: new TextEncoder().encode(text) };
  }

  return {
    async read(message) {
      checkMessage(message, "the argument of read");
      const { type, codec } = formats.of(message);
      return decodeBody(codec, type, await readBody(message, maxBytes)) as Out;
    },
    respond(request, value, init = {}) {
      const { isRefusal, type, bytes } = replyTo(request, value);
      const headers = new Headers(init.headers);
      headers.set("Content-Type", type);
      headers.set("Vary", withAccept(headers.get("Vary") ?? ""));
      headers.delete("Content-Length");
      // `init` may be a `Response`, whose members a spread leaves out.
      const { status = 200, statusText = "" } = init;
      return new Response(bytes, isRefusal ? { status: 406, headers } : { ...init, status, statusText, headers });
    },
    send(request, response, value) {
      checkArgument(typeof response?.setHeader === "function", "the response", "a ServerResponse", response);
      const { isRefusal, type, bytes } = replyTo(request, value);
      if (isRefusal) response.statusCode = 406;
      response.setHeader("Content-Type", type);
      response.setHeader("Content-Length", String(bytes.length));
      response.setHeader("Vary", withAccept([response.getHeader("Vary") ?? []].flat().join(", ")));
      response.end(bytes);
    },
  };
}

function withAccept(vary: string): string {
  const names = itemsOf(vary);
  if (names.includes("accept") || names.includes("*")) return vary;
  return names.length ? `${vary}, Accept` : "Accept";
}

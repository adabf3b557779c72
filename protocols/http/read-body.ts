// The bytes of a body, within a limit.

import { type Bytes, viewOf } from "../../bindings/bytes.js";
import { Backlog } from "../../bindings/stream/backlog.js";
import { plural, showThrown } from "../../bindings/wording.js";
import { HttpError } from "./http-error.js";
import { headerOf, isResponse, isWeb, type Message, type NodeMessage, type WebMessage } from "./message.js";

interface Body {
  next(): Promise<{ done?: boolean | undefined; value?: unknown }>;
  /** Gives up the rest. A request's connection stays open, or its client would not get the answer. */
  discard(): Promise<unknown>;
}

export async function readBody(message: Message, maxBytes: number): Promise<Uint8Array> {
  const body = isWeb(message) ? webBody(message) : nodeBody(message);
  const declared = Number(headerOf(message, "content-length")) || 0;
  const tooLarge = (found: string): HttpError => {
    body.discard().catch(() => undefined);
    const remedy = "send less, or raise the receiver's maxBytes";
    return new HttpError(413, `expected a body of at most ${plural(maxBytes, "byte")}, found ${found}; ${remedy}`);
  };
  if (declared > maxBytes) throw tooLarge(`a Content-Length of ${declared}`);

  const read = new Backlog();
  const cutShort = (why: string, details?: { cause: unknown }): HttpError =>
    new HttpError(400, `the body broke off after ${plural(read.length, "byte")} (${why}); send it again`, details);
  for (;;) {
    const { done, value } = await body.next().catch((cause) => {
      throw cutShort(showThrown(cause), { cause });
    });
    if (done) break;
    const chunk = viewOf(value as Bytes);
    if (read.length + chunk.length > maxBytes) throw tooLarge("a longer one");
    read.append(chunk);
  }

  // `fetch` checks a response's length itself, and the header counts the bytes from before it decompressed them.
  const isChecked = isWeb(message) && isResponse(message);
  if (read.length < declared && !isChecked) throw cutShort(`its Content-Length is ${declared}`);
  // An HTTP/2 request that is reset ends as a whole one does.
  if (!isWeb(message) && message.aborted) throw cutShort("the sender aborted it");
  return read.bytes;
}

function webBody(message: WebMessage): Body {
  if (message.bodyUsed || message.body?.locked) {
    throw new HttpError(500, "the body has been read already; read it only once, or pass a clone() made before that");
  }
  const reader = message.body?.getReader() as ReadableStreamDefaultReader | undefined;
  return {
    next: async () => reader?.read() ?? { done: true },
    discard: async () => (isResponse(message) ? reader?.cancel() : reader?.releaseLock()),
  };
}

function nodeBody(message: NodeMessage): Body {
  if (message.readableDidRead || message.readableEnded) {
    const remedy = "read it only once, and keep body parsers such as express.json() off this route";
    throw new HttpError(500, `the body has been read already; ${remedy}`);
  }
  if (message.readableEncoding) throw new HttpError(500, "the body would come as text; do not call setEncoding on it");
  // Leaving a `for await` loop would destroy the socket.
  const chunks = message[Symbol.asyncIterator]();
  return {
    next: () => chunks.next(),
    async discard() {
      if (isResponse(message)) message.destroy();
      else while (!(await chunks.next()).done);
    },
  };
}

// What is used of the web's and Node's messages. Naming Node's own types would need them in every program.

import { checkArgument } from "../../bindings/arguments.js";

/** A `Request` or a `Response`. */
export interface WebMessage {
  readonly headers: { get(name: string): string | null };
  readonly body: { getReader(): unknown; readonly locked: boolean } | null;
  readonly bodyUsed: boolean;
  readonly url: string;
}

/** An `IncomingMessage`, which Express's request is. */
export interface NodeMessage extends AsyncIterable<unknown> {
  readonly headers: Record<string, string | string[] | undefined>;
  readonly statusCode?: number | undefined;
  readonly aborted?: boolean;
  readonly readableDidRead?: boolean;
  readonly readableEnded?: boolean;
  readonly readableEncoding?: string | null;
  destroy(): unknown;
}

/** A `ServerResponse`, which Express's response is. */
export interface NodeResponse {
  statusCode: number;
  getHeader(name: string): number | string | string[] | undefined;
  setHeader(name: string, value: string): unknown;
  end(body: Uint8Array): unknown;
}

export type Message = WebMessage | NodeMessage;

export function checkMessage(message: Message, what: string): void {
  const isMessage = !!message?.headers && (isWeb(message) || Symbol.asyncIterator in message);
  checkArgument(isMessage, what, "a Request, a Response or an IncomingMessage", message);
}

export function isWeb(message: Message): message is WebMessage {
  return typeof message.headers.get === "function";
}

export function isResponse(message: Message): boolean {
  return isWeb(message) ? "status" in message : typeof message.statusCode === "number";
}

/** `name` is in lower case. A header that is absent is empty. */
export function headerOf(message: Message, name: string): string {
  return String((isWeb(message) ? message.headers.get(name) : message.headers[name]) ?? "").trim();
}

/** The items of a header such as `Vary`, in lower case. */
export function itemsOf(header: string): string[] {
  return header
    .split(",")
    .map((item) => item.trim().toLowerCase())
    .filter(Boolean);
}

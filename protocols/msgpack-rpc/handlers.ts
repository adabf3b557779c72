// Runs the user's functions for the other side's requests and notifications.

import { checkArgument } from "../../bindings/arguments.js";
import { badSchema, PostcardError } from "../../bindings/errors.js";
import { isError, quote, showValue } from "../../bindings/wording.js";
import { failureIn, type Messages, type Notification, type Request } from "./messages.js";
import { RemoteError } from "./remote-error.js";

/** Nothing checks its parameters' types, which are the other side's choice. */
export type Handler = { run(...params: unknown[]): unknown }["run"];

export class Handlers {
  readonly #handlers = new Map<string, Handler>();
  readonly #listeners = new Map<string, Handler[]>();
  readonly #messages: Messages;

  constructor(messages: Messages) {
    this.#messages = messages;
  }

  handle(method: string, handler: Handler): void {
    checkArgument(typeof handler === "function", "the handler", "a function", handler);
    if (this.#handlers.has(method)) throw badSchema(`${quote(method)} has a handler already`);
    this.#handlers.set(method, handler);
  }

  on(method: string, listener: Handler): void {
    checkArgument(typeof listener === "function", "the listener", "a function", listener);
    this.#listeners.set(method, [...(this.#listeners.get(method) ?? []), listener]);
  }

  /** The response, encoded. It rejects only if the limits leave no room for an error. */
  async answer(request: Request): Promise<Uint8Array> {
    const { id, method } = request;
    let error: unknown = null;
    let result: unknown = null;
    try {
      const handler = this.#handlers.get(method);
      if (!handler) throw new Error(`no handler for the method ${quote(method)}`);
      result = await handler(...paramsOf(request));
    } catch (thrown) {
      error = errorFor(method, thrown);
    }
    try {
      return this.#messages.response(id, error, result);
    } catch (thrown) {
      const part = `the ${error === null ? "result" : "error"} of ${quote(method)}`;
      return this.#messages.response(id, errorFor(method, failureIn(part, thrown)), null);
    }
  }

  notify(notification: Notification): void {
    const { method } = notification;
    const run = async (listener: Handler): Promise<unknown> => listener(...paramsOf(notification));
    for (const listener of this.#listeners.get(method) ?? []) {
      run(listener).catch((error) => console.error(`${quote(method)}:`, error));
    }
  }
}

function paramsOf({ method, params, failure }: Request | Notification): unknown[] {
  if (failure) throw failureIn(`the params of ${quote(method)}`, failure);
  if (Array.isArray(params)) return params;
  throw new PostcardError(
    "BadValue",
    `expected the params of ${quote(method)} in an array, found ${showValue(params)}`,
  );
}

/** Never nil, which means success, nor the empty string, which Go's client takes for that. */
function errorFor(method: string, thrown: unknown): unknown {
  const value = thrown instanceof RemoteError ? thrown.value : isError(thrown) ? String(thrown.message) : thrown;
  const isKept = thrown instanceof RemoteError ? value !== null && value !== undefined : typeof value === "string";
  return isKept && value !== "" ? value : `the handler of ${quote(method)} threw ${showValue(thrown)}`;
}

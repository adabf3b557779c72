// The three messages of msgpack-rpc, to and from their bytes.

import { isUint8Array } from "../../bindings/bytes.js";
import type { Codec } from "../../bindings/codec.js";
import { PostcardError, reasonOf } from "../../bindings/errors.js";
import * as msgpack from "../../bindings/msgpack/index.js";
import { showBytes } from "../../bindings/wording.js";

const REQUEST = 0;
const RESPONSE = 1;
const NOTIFICATION = 2;

/** A msgid is a u32. */
export const IDS: number = 2 ** 32;

/** With a `failure`, only the kind, the id and the method could be decoded. */
export type Message = Request | Response | Notification;

export interface Request extends Omit<Notification, "kind"> {
  kind: "request";
  id: number;
}

export interface Response {
  kind: "response";
  id: number;
  error: unknown;
  result: unknown;
  failure: PostcardError | undefined;
}

export interface Notification {
  kind: "notification";
  method: string;
  params: unknown;
  failure: PostcardError | undefined;
}

/** The most of a foreign message that its error shows. */
const SHOWN_BYTES = 16;

export class Messages {
  readonly #codec: Codec<unknown>;
  readonly #writesFloats: boolean;

  constructor(options: msgpack.Options) {
    this.#codec = msgpack.codec(undefined, options);
    this.#writesFloats = options.floats === "always";
  }

  request(id: number, method: string, params: readonly unknown[]): Uint8Array {
    return this.#codec.encode([this.#integer(REQUEST), this.#integer(id), method, params]);
  }

  response(id: number, error: unknown, result: unknown): Uint8Array {
    return this.#codec.encode([this.#integer(RESPONSE), this.#integer(id), error, result]);
  }

  notification(method: string, params: readonly unknown[]): Uint8Array {
    return this.#codec.encode([this.#integer(NOTIFICATION), method, params]);
  }

  /** Throws if the value is no message at all. */
  parse(frame: Uint8Array): Message {
    const decoded = this.#codec.safeDecode(frame);
    const failure = decoded.ok ? undefined : decoded.error;
    const items = decoded.ok ? decoded.value : headOf(frame);
    const [type, second, third, fourth]: unknown[] = Array.isArray(items) ? items : [];
    const length = (items as unknown[] | null)?.length;

    if (type === RESPONSE && length === 4 && isId(second)) {
      return { kind: "response", id: second, error: third, result: fourth, failure };
    }
    const method = nameOf(type === REQUEST ? third : second);
    if (type === REQUEST && length === 4 && isId(second) && method !== undefined) {
      return { kind: "request", id: second, method, params: fourth, failure };
    }
    if (type === NOTIFICATION && length === 3 && method !== undefined) {
      return { kind: "notification", method, params: third, failure };
    }
    const found = `${showBytes(frame.subarray(0, SHOWN_BYTES))}${frame.length > SHOWN_BYTES ? " ..." : ""}`;
    const remedy = "check that the other side writes nothing else to this stream";
    throw new PostcardError("BadValue", `expected a msgpack-rpc message, found ${found}; ${remedy}`);
  }

  /** A type or an id must be an integer, whatever `floats` says. */
  #integer(value: number): unknown {
    return this.#writesFloats ? new msgpack.Raw(msgpack.encode(value)) : value;
  }
}

/** Restates a failure of a whole message as one of the part that the user knows, such as `the result of "add"`. */
export function failureIn(part: string, thrown: unknown): unknown {
  if (!(thrown instanceof PostcardError)) return thrown;
  const { code, path } = thrown;
  const remedy = code === "BadUtf8" ? "; set rawStrings to get strings as bytes" : "";
  const reason = `${part}: ${reasonOf(thrown)}${remedy}`;
  // The first step is the part's place in the message.
  return new PostcardError(code, reason, { path: path.slice(1), cause: thrown });
}

/** The items of a message that cannot be decoded whole. Only the last one is never needed. */
function headOf(frame: Uint8Array): unknown[] {
  const limits = { maxBytes: Infinity, maxDepth: Infinity };
  const items = msgpack.query(frame, "*", { raw: true, limits }) as msgpack.Raw[];
  const isArray = msgpack.query(frame, "0", { raw: true, limits }).length > 0;
  const plain = msgpack.codec(undefined, { rawStrings: true });
  return (isArray ? items : []).map(({ bytes }, index) => {
    const decoded = index < items.length - 1 ? plain.safeDecode(bytes) : undefined;
    return decoded?.ok ? decoded.value : undefined;
  });
}

function isId(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

/** With `rawStrings`, a name comes as bytes. */
function nameOf(value: unknown): string | undefined {
  if (isUint8Array(value)) return new TextDecoder().decode(value);
  return typeof value === "string" ? value : undefined;
}

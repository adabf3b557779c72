// The codecs of requests, responses and topic messages, under one side's limits.

import type { Codec } from "../../bindings/codec.js";
import { PostcardError } from "../../bindings/errors.js";
import type { Limits } from "../../bindings/limits.js";
import { settle } from "../../bindings/options.js";
import { codec } from "../../bindings/postcard/index.js";
import type { Schema } from "../../bindings/schema/types.js";
import { codecs } from "./definitions.js";

/**
 * Three bytes of a `Vec<()>` can become megabytes. Limits bound one such message, but a queue or a server holds a
 * thousand. So a body with more items of no bytes than this is called heavy, and few of those are held as values.
 */
const MAX_LIGHT_ITEMS = 256;

export const HEAVY: unique symbol = /* @__PURE__ */ Symbol("heavy");

export class Bodies {
  readonly #limits: Limits;
  readonly #full = new WeakMap<Schema, Codec<unknown>>();
  readonly #light = new WeakMap<Schema, Codec<unknown>>();

  constructor(limits: Partial<Limits>) {
    const { maxBytes, maxDepth, maxEmptyItems } = settle({ limits });
    this.#limits = { maxBytes, maxDepth, maxEmptyItems };
  }

  codecFor<T>(schema: Schema<T>): Codec<T> {
    return cached(this.#full, schema, this.#limits, Infinity);
  }

  /** `HEAVY` says nothing of whether the body is good. */
  decodeIfLight<T>(schema: Schema<T>, body: Uint8Array): T | typeof HEAVY {
    try {
      return cached(this.#light, schema, this.#limits, MAX_LIGHT_ITEMS).decode(body);
    } catch (error) {
      if (error instanceof PostcardError && error.code === "TooLarge" && !codecs.has(schema)) return HEAVY;
      throw error;
    }
  }
}

let usual: Bodies | undefined;

/** All who give no limits share their codecs, since making one is slow. */
export function bodiesWithin(limits?: Partial<Limits>): Bodies {
  if (limits !== undefined) return new Bodies(limits);
  usual ??= new Bodies({});
  return usual;
}

function cached<T>(made: WeakMap<Schema, Codec<unknown>>, schema: Schema<T>, limits: Limits, items: number): Codec<T> {
  let found = codecs.get(schema) ?? made.get(schema);
  if (!found) {
    found = codec(schema, { limits: { ...limits, maxEmptyItems: Math.min(limits.maxEmptyItems, items) } });
    made.set(schema, found);
  }
  return found as Codec<T>;
}

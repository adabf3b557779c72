import { addAbortListener, removeAbortListener } from "../abort.js";
import { checkArgument, checkKeys, checkOnError } from "../arguments.js";
import { type Bytes, viewOf } from "../bytes.js";
import { type Codec, planOf } from "../codec.js";
import { checkManyFit } from "../engine/decode.js";
import type { OnError } from "../stream/received.js";
import { tagOf } from "../wording.js";
import { perform } from "./call.js";
import { Scheduler } from "./scheduler.js";

export interface PoolOptions {
  /** The most workers. Default: one fewer than the processors, from 1 to 4. */
  size?: number | undefined;
  /** The URL or path of `postcard-wasm/worker-script.js`, as a page needs if its policy forbids `blob:` workers. */
  url?: string | URL | undefined;
}

export interface CallOptions {
  /** Rejects the call with its reason. */
  signal?: AbortSignal | undefined;
  /** Gives the input's buffer away, in place of copying it. A view of a larger buffer is still copied. */
  transfer?: boolean | undefined;
}

interface ManyOptions extends CallOptions {
  /** Takes each bad message, in order, and the call gives the good ones. Without it, the first rejects the call. */
  onError?: OnError | undefined;
}

/** Decodes off the calling thread. Results and errors are the codec's own. */
export interface Pool {
  decode<T>(codec: Codec<unknown, never, T>, bytes: Bytes, options?: CallOptions): Promise<T>;
  /** COBS frames are shared out among the workers, and keep their order. */
  decodeAll<T>(codec: Codec<unknown, never, T>, bytes: Bytes, options?: ManyOptions): Promise<T[]>;
  /** Stops the workers, and rejects any calls that are still running. */
  close(): Promise<void>;
}

export function pool(options: PoolOptions = {}): Pool {
  checkKeys(options, "options", ["size", "url"]);
  const { size = Math.max(1, Math.min((globalThis.navigator?.hardwareConcurrency ?? 3) - 1, 4)), url } = options;
  checkArgument(Number.isInteger(size) && size > 0, "size", "an integer from 1 up", size);
  const scheduler = new Scheduler(size, url);
  const calls = new Set<AbortController>();
  let closed: Error | undefined;

  async function call<T>(
    codec: Codec<unknown, never, T>,
    input: Bytes,
    given: ManyOptions,
    isMany: boolean,
  ): Promise<T[]> {
    const plan = planOf(codec);
    checkKeys(given, "options", ["signal", "transfer", ...(isMany ? ["onError"] : [])]);
    const { signal, transfer, onError } = given;
    checkOnError(onError);
    if (isMany) checkManyFit(plan);
    if (closed) throw closed;
    signal?.throwIfAborted();

    let bytes = viewOf(input);
    const { buffer } = bytes;
    const isOwned =
      !!transfer && tagOf(buffer) === "ArrayBuffer" && bytes.length > 0 && bytes.length === buffer.byteLength;
    // jsdom has no `structuredClone`. There the buffer is given away later, when it is posted.
    if (isOwned && "structuredClone" in globalThis)
      bytes = new Uint8Array(structuredClone(buffer, { transfer: [buffer as ArrayBuffer] }));

    const own = new AbortController();
    const abort = (): void => own.abort(signal?.reason);
    addAbortListener(signal, abort);
    calls.add(own);
    try {
      return (await perform(scheduler, { plan, bytes, isMany, isOwned, onError, signal: own.signal })) as T[];
    } catch (error) {
      // Other pieces of the input may still be waiting or running.
      own.abort(error);
      throw error;
    } finally {
      calls.delete(own);
      removeAbortListener(signal, abort);
    }
  }

  return {
    decode: async (codec, bytes, given = {}) => (await call(codec, bytes, given, false))[0],
    decodeAll: (codec, bytes, given = {}) => call(codec, bytes, given, true),
    close() {
      closed ??= new Error("the worker pool is closed");
      for (const own of calls) own.abort(closed);
      return scheduler.close();
    },
  };
}

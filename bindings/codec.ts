import { checkArgument } from "./arguments.js";
import { type Bytes, viewOf } from "./bytes.js";
import { type Calls, plainCalls } from "./engine/calls.js";
import { decodeMany } from "./engine/decode.js";
import { maxSize } from "./engine/max-size.js";
import type { Plan } from "./engine/plan.js";
import { type Accumulator, gatherer } from "./stream/accumulator.js";
import { attempt, type Received } from "./stream/received.js";

/**
 * Encodes and decodes one type. Input is never changed, and results never share its memory, except `rest`.
 *
 * `In` is what encoding takes besides `T`. `Out` is the `T` that decoding gives, whose bytes lie in an `ArrayBuffer`.
 */
export interface Codec<T, In = never, Out = T> {
  /** The message, in a buffer of its own. */
  encode(value: T | In): Uint8Array<ArrayBuffer>;
  /** Writes the message at the start of `target`, and returns its size. Writes nothing if it throws. */
  encodeInto(value: T | In, target: Uint8Array): number;
  /** The exact size of the message, framing included. */
  size(value: T | In): number;
  /** The size of the largest message, framing included, if the type has one. */
  readonly maxSize: number | undefined;
  /** The message at the start of `bytes`. What follows it is ignored, unless the codec is `exact`. */
  decode(bytes: Bytes): Out;
  /** As `decode`, but the error for bad input is returned, not thrown. */
  safeDecode(bytes: Bytes): Received<Out>;
  /** The message at the start of `bytes`, and a view of what follows it. */
  take(bytes: Bytes): { value: Out; rest: Uint8Array };
  /** Messages that lie back to back. Throws at the first bad one. */
  decodeAll(bytes: Bytes): Out[];
  /** For messages that arrive in chunks. */
  accumulator(): Accumulator<Out>;
  /** @internal The byte that must follow each message in a stream, where two would otherwise run together. */
  readonly terminator?: number;
}

const plans = /* @__PURE__ */ new WeakMap<object, Plan>();

/** For code that runs a codec's plan itself, such as the worker pool. */
export function planOf(codec: object): Plan {
  const plan = plans.get(codec);
  checkArgument(!!plan, "codec", "one that this copy of the package made", codec);
  return plan;
}

export function codecOf<T, In = never, Out = T>(plan: Plan, calls: Calls = plainCalls(plan)): Codec<T, In, Out> {
  let largest: [number | undefined] | undefined;
  // V8 makes an object with a getter of its own into a dictionary, which would slow every call.
  const codec: Codec<T, In, Out> = Object.create({
    get maxSize() {
      largest ??= [maxSize(plan)];
      return largest[0];
    },
  });
  Object.assign(codec, {
    encode: (value) => new Uint8Array(calls.message(value)),
    encodeInto: (value, target) => calls.encodeInto(value, target),
    size: (value) => calls.message(value).length,
    decode: (bytes) => calls.decode(bytes) as Out,
    safeDecode: (bytes) => attempt(() => codec.decode(bytes)),
    take: (bytes) => calls.take(bytes) as { value: Out; rest: Uint8Array },
    decodeAll(bytes) {
      const values: Out[] = [];
      decodeMany(plan, viewOf(bytes), true, {
        value: (value) => values.push(value as Out),
        failure({ fault, offset }, start) {
          throw fault.toError(start + offset);
        },
      });
      return values;
    },
    accumulator() {
      const { feed, end } = gatherer<Out>(plan);
      return { feed, end };
    },
  } satisfies Omit<Codec<T, In, Out>, "maxSize">);
  plans.set(codec, plan);
  return codec;
}

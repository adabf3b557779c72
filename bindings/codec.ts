import { type Bytes, viewOf } from "./bytes.js";
import { type Calls, plainCalls } from "./engine/calls.js";
import { decodeMany, take } from "./engine/decode.js";
import { checkTarget, deliver } from "./engine/encode.js";
import { maxSize } from "./engine/max-size.js";
import type { Plan } from "./engine/plan.js";
import { type Accumulator, accumulator } from "./stream/accumulator.js";

/** Encodes and decodes one type. Input is never changed, and results never share its memory, except `rest`. */
export interface Codec<T> {
  /** The message, in a buffer of its own. */
  encode(value: T): Uint8Array<ArrayBuffer>;
  /** Writes the message at the start of `target`, and returns its size. Writes nothing if it throws. */
  encodeInto(value: T, target: Uint8Array): number;
  /** The exact size of the message, framing included. */
  size(value: T): number;
  /** The size of the largest message, framing included, if the type has one. */
  readonly maxSize: number | undefined;
  /** The message at the start of `bytes`. What follows it is ignored, unless the codec is `exact`. */
  decode(bytes: Bytes): T;
  /** The message at the start of `bytes`, and a view of what follows it. */
  take(bytes: Bytes): { value: T; rest: Uint8Array };
  /** Messages that lie back to back. Throws at the first bad one. */
  decodeAll(bytes: Bytes): T[];
  /** For messages that arrive in chunks. */
  accumulator(): Accumulator<T>;
}

/** For the worker pool, which does a codec's work in other steps. */
export const plans: WeakMap<object, Plan> = /* @__PURE__ */ new WeakMap();

export function codecOf<T>(plan: Plan, calls: Calls = plainCalls(plan)): Codec<T> {
  let largest: [number | undefined] | undefined;
  // V8 makes an object with a getter of its own into a dictionary, which would slow every call.
  const codec: Codec<T> = Object.create({
    get maxSize() {
      largest ??= [maxSize(plan)];
      return largest[0];
    },
  });
  Object.assign(codec, {
    encode: (value) => new Uint8Array(calls.message(value)),
    encodeInto: (value, target) => {
      checkTarget(target);
      return deliver(calls.message(value), target);
    },
    size: (value) => calls.message(value).length,
    decode: (bytes) => calls.decode(bytes) as T,
    take: (bytes) => take(plan, viewOf(bytes)) as { value: T; rest: Uint8Array },
    decodeAll(bytes) {
      const values: T[] = [];
      decodeMany(plan, viewOf(bytes), true, {
        value: (value) => values.push(value as T),
        failure({ fault, offset }, start) {
          throw fault.toError(start + offset);
        },
      });
      return values;
    },
    accumulator: () => accumulator(plan),
  } satisfies Omit<Codec<T>, "maxSize">);
  plans.set(codec, plan);
  return codec;
}

// The command's JSON, for the library's own values. `JSON.stringify` throws on a bigint, and loses a Map or a NaN.

import { checkArgument, checkKeys } from "../../bindings/arguments.js";
import { type Bytes, viewOf } from "../../bindings/bytes.js";
import type { Codec } from "../../bindings/codec.js";
import { checkTarget, deliver } from "../../bindings/engine/encode.js";
import { PostcardError } from "../../bindings/errors.js";
import type { Limits } from "../../bindings/limits.js";
import { settle } from "../../bindings/options.js";
import { nodeOf } from "../../bindings/schema/node.js";
import type { Decoded, Schema } from "../../bindings/schema/types.js";
import { attempt } from "../../bindings/stream/received.js";
import { accumulatorOf, checkSize, textOf, valueAt } from "./messages.js";
import { utf8 } from "./output.js";
import { anyTranslator, schemaTranslator, type Translator } from "./translator.js";

export interface Options {
  /** `decode` refuses anything but white space after the value. Unlike in the binary formats, this is the default. */
  exact?: boolean | undefined;
  limits?: Partial<Limits> | undefined;
}

const LINE_FEED = 0x0a;

const translators = /* @__PURE__ */ new WeakMap<object, Translator>();

function translatorFor(schema: Schema): Translator {
  nodeOf(schema, "the schema");
  const translator = translators.get(schema) ?? schemaTranslator(schema, {});
  translators.set(schema, translator);
  return translator;
}

/** The text that `postcard decode` prints for a value. Throws `BadValue` if the value does not fit the schema. */
export function stringify<T, In = never>(schema: Schema<T, unknown, In>, value: NoInfer<T | In>): string {
  return translatorFor(schema).print(value);
}

/** The value that `postcard encode` would send for the text. */
export function parse<T, Out = unknown>(schema: Schema<T, unknown, never, Out>, text: string): Decoded<T, Out> {
  checkArgument(typeof text === "string", "the text", "a string", text);
  return translatorFor(schema).parse(text, 0) as Decoded<T, Out>;
}

/** Its bytes are that JSON in UTF-8. Without a schema, it has the values of `postcard-wasm/msgpack`. */
export function codec<T, In = never, Out = unknown>(
  schema: Schema<T, unknown, In, Out>,
  options?: Options,
): Codec<T, In, Decoded<T, Out>>;
export function codec(schema?: undefined, options?: Options): Codec<unknown>;
export function codec(schema?: Schema, options: Options = {}): Codec<unknown> {
  checkKeys(options, "options", ["exact", "limits"]);
  const settings = settle({ ...options, exact: options.exact ?? true });
  // `maxBytes` is for the text. A value's binary form may be longer.
  const limits = { maxDepth: settings.maxDepth, maxEmptyItems: settings.maxEmptyItems, maxBytes: Infinity };
  const translator = schema === undefined ? anyTranslator(limits) : schemaTranslator(schema, limits);

  function encode(value: unknown): Uint8Array<ArrayBuffer> {
    const bytes = utf8(translator.print(value)) as Uint8Array<ArrayBuffer>;
    checkSize(bytes.length, settings);
    return bytes;
  }

  function take(input: Bytes): { value: unknown; rest: Uint8Array } {
    const bytes = viewOf(input);
    const { from, to, next } = valueAt(bytes);
    return {
      value: translator.parse(textOf(bytes.subarray(from, to), settings, from), from),
      rest: bytes.subarray(next),
    };
  }

  function decode(input: Bytes): unknown {
    const { value, rest } = take(input);
    if (!settings.exact || !rest.length) return value;
    const offset = viewOf(input).length - rest.length;
    throw new PostcardError("TrailingBytes", "expected the end of the text, found more", { offset });
  }

  return {
    encode,
    encodeInto(value, target) {
      checkTarget(target);
      return deliver(encode(value), target);
    },
    size: (value) => encode(value).length,
    maxSize: undefined,
    decode,
    safeDecode: (bytes) => attempt(() => decode(bytes)),
    take,
    decodeAll(input) {
      const { feed, end } = accumulatorOf(translator, settings);
      return [...feed(input), ...end()].map((received) => {
        if (!received.ok) throw received.error;
        return received.value;
      });
    },
    accumulator: () => accumulatorOf(translator, settings),
    terminator: LINE_FEED,
  };
}

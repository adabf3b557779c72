import { encode as encodeValue } from "../../../bindings/engine/encode.js";
import { PostcardError } from "../../../bindings/errors.js";
import type { Shape } from "../../../bindings/schema/shape.js";
import { showBytes } from "../../../bindings/wording.js";
import { InputError } from "../../input/input-error.js";
import { itemsOf, JsonReader, type JsonValue } from "../../input/json.js";
import { TextReader } from "../../input/text.js";
import { fromJson } from "../../json/codec.js";
import { type CodecFlags, planFor } from "../flags.js";
import { chunksOf, through } from "../input.js";
import { complain, print, refuseBinaryOnTerminal } from "../terminal.js";

/** It opens an object, an array or a string, or is nothing but the other values. */
const TYPED_JSON = /^\s*([{["]|((-?[\d.]+([eE][+-]?\d+)?|true|false|null)(\s+|$))+$)/;

export async function encode(input: string | undefined, flags: CodecFlags): Promise<void> {
  const plan = fromJson(await planFor(flags, true));
  await encodeEach(input, !!flags.hex, (value) => encodeValue(plan, value), isNeverArray(plan.shape));
}

/** A struct or an enum is never an array, so an array of them is many messages. */
export function isNeverArray({ kind }: Shape): boolean {
  return kind === "record" || kind === "enum";
}

/** Prints the message that `convert` makes of each JSON value, and reports those that it refuses. */
export async function encodeEach(
  input: string | undefined,
  isHex: boolean,
  convert: (value: JsonValue) => Uint8Array,
  splitsArrays = false,
): Promise<void> {
  refuseBinaryOnTerminal(isHex);

  async function report(values: Iterable<JsonValue>): Promise<void> {
    const good: Uint8Array[] = [];
    const flush = (): Promise<void> => {
      const messages = good.splice(0);
      return print(isHex ? messages.map((bytes) => `${showBytes(bytes)}\n`).join("") : Buffer.concat(messages));
    };
    for (const value of splitsArrays ? itemsOf(values) : values) {
      try {
        if (value instanceof InputError) throw value;
        good.push(convert(value));
      } catch (error) {
        if (!(error instanceof PostcardError || error instanceof InputError)) throw error;
        await flush();
        complain(value instanceof InputError ? value.message : `line ${value.line}: ${error.message}`);
      }
    }
    await flush();
  }

  const reader = new JsonReader();
  const chunks = chunksOf(input, (typed) => TYPED_JSON.test(typed));
  for await (const text of through(chunks, new TextReader())) await report(reader.read(text));
  await report(reader.read());
}

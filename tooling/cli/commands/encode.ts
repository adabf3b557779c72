import { messageOf } from "../../../bindings/engine/encode.js";
import type { Plan } from "../../../bindings/engine/plan.js";
import { PostcardError } from "../../../bindings/errors.js";
import { InputError } from "../../input/input-error.js";
import { itemsOf, JsonReader, type JsonValue } from "../../input/json.js";
import { TextReader } from "../../input/text.js";
import { Output } from "../../json/output.js";
import { fromJson } from "../../json/plans.js";
import type { InputFlags } from "../bytes-input.js";
import { limitHint } from "../failures.js";
import { type CodecFlags, planFor } from "../flags.js";
import { chunksOf, readWith } from "../input.js";
import { appendMessage, openSink } from "../output.js";
import { complain } from "../terminal.js";

/** It opens an object, an array or a string, or is nothing but the other values. */
const TYPED_JSON = /^\s*([{["]|((-?[\d.]+([eE][+-]?\d+)?|true|false|null)(\s+|$))+$)/;

const BATCH_BYTES = 1 << 16;

export async function encode(input: string | undefined, flags: CodecFlags): Promise<void> {
  await encodeEach(input, flags, fromJson(await planFor(flags, true)));
}

/** Writes the message that the plan makes of each JSON value, and reports those that it refuses. */
export async function encodeEach(input: string | undefined, flags: InputFlags, plan: Plan): Promise<void> {
  // A struct or an enum is never an array, so an array of them is many messages.
  const splitsArrays = plan.shape.kind === "record" || plan.shape.kind === "enum";
  const sink = await openSink(flags);
  const out = new Output();

  async function flush(): Promise<void> {
    const bytes = out.copy(0, out.length);
    out.length = 0;
    if (bytes.length) await sink.write(bytes);
  }

  async function report(values: Iterable<JsonValue>): Promise<void> {
    for (const value of splitsArrays ? itemsOf(values) : values) {
      try {
        if (value instanceof InputError) throw value;
        // The message is a view of the engine's memory, which nothing else uses while it is written.
        for (const _ of appendMessage(messageOf(plan, value.tree, false), out, flags))
          if (out.length > BATCH_BYTES) await flush();
      } catch (error) {
        if (!(error instanceof PostcardError || error instanceof InputError)) throw error;
        await flush();
        const hint = limitHint(error);
        const remedy = hint ? `; ${hint}` : "";
        complain(value instanceof InputError ? value.message : `line ${value.line}: ${error.message}${remedy}`);
      }
    }
    await flush();
  }

  try {
    const reader = new JsonReader();
    const chunks = chunksOf(input, {}, (typed) => TYPED_JSON.test(typed));
    for await (const text of readWith(chunks, new TextReader())) await report(reader.read(text));
    await report(reader.read());
  } finally {
    await sink.close();
  }
}

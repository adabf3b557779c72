import { type Accumulator, accumulator, type Received } from "../../../bindings/stream/accumulator.js";
import { speakingJson } from "../../json/codec.js";
import { type CodecFlags, planFor } from "../flags.js";
import { bytesOf } from "../input.js";
import { complain, print } from "../terminal.js";

export async function decode(input: string | undefined, flags: CodecFlags): Promise<void> {
  const messages = accumulator<string>(speakingJson(await planFor(flags)));
  await drain(bytesOf(input, !!flags.hex), messages, !!flags.cobs, (texts) => `${texts.join("\n")}\n`);
}

/** Prints the good messages and reports the bad, in order. Without frames, nothing after a bad one can be found. */
export async function drain<T>(
  chunks: AsyncIterable<Uint8Array>,
  messages: Accumulator<T>,
  isFramed: boolean,
  join: (values: T[]) => string | Uint8Array,
): Promise<void> {
  async function report(results: Received<T>[]): Promise<boolean> {
    let good: T[] = [];
    for (const received of results) {
      if (received.ok) {
        good.push(received.value);
        continue;
      }
      if (good.length) await print(join(good));
      good = [];
      complain(received.error.message);
      if (!isFramed) return false;
    }
    if (good.length) await print(join(good));
    return true;
  }

  for await (const chunk of chunks) if (!(await report(messages.feed(chunk)))) return;
  await report(messages.end());
}

import type { Plan } from "../../../bindings/engine/plan.js";
import { isFramed } from "../../../bindings/options.js";
import { gatherer } from "../../../bindings/stream/accumulator.js";
import type { Received } from "../../../bindings/stream/received.js";
import { toJsonLines } from "../../json/codec.js";
import { Output } from "../../json/output.js";
import { type CodecFlags, planFor } from "../flags.js";
import { bytesOf } from "../input.js";
import { complain, print, remark } from "../terminal.js";

export async function decode(input: string | undefined, flags: CodecFlags): Promise<void> {
  const out = new Output();
  await drain(bytesOf(input, !!flags.hex), toJsonLines(await planFor(flags), out), out);
}

/**
 * Prints the good messages and reports the bad, in order. The plan writes each message to `out`,
 * and gives where it ends there.
 */
export async function drain(chunks: AsyncIterable<Uint8Array>, plan: Plan, out: Output): Promise<void> {
  let hasTrailing = false;

  async function report(results: Received<number>[]): Promise<void> {
    let [start, end] = [0, 0];
    for (const received of results) {
      if (received.ok) {
        end = received.value;
        continue;
      }
      await print(out.copy(start, end));
      start = end;
      complain(received.error.message);
      if (received.error.code === "TrailingBytes" && isFramed(plan.settings) && !plan.settings.crc) hasTrailing = true;
    }
    await print(out.copy(start, end));
    out.length = 0;
  }

  const messages = gatherer<number>(plan);
  for await (const chunk of chunks) {
    await report(messages.feed(chunk));
    if (messages.isLost()) break;
  }
  await report(messages.end());
  if (hasTrailing) remark("hint: a frame holds more than the type; check --type and --crc, or add --skip-trailing");
}

// Input whose end is the end of one message, as with a line of text under `--lines`.

import { decode } from "../bindings/engine/decode.js";
import type { Plan } from "../bindings/engine/plan.js";
import { isFramed } from "../bindings/options.js";
import { attempt, type Received } from "../bindings/stream/received.js";

/** One line's bytes, without the zeros that a sender may put around a COBS frame. */
export function messageIn({ settings }: Plan, line: Uint8Array): Uint8Array {
  if (!settings.cobs) return line;
  return line.subarray(Math.max(line.findIndex(Boolean), 0), line.findLastIndex(Boolean) + 2);
}

/** With `fillDefaults` and no frames, only the end of the input can say where a message ends. */
export function isOneMessage({ settings }: Plan): boolean {
  return settings.fillDefaults && !isFramed(settings);
}

/** A line of text that is one whole message. */
export function decodeLine<T>(plan: Plan, line: Uint8Array): Received<T> {
  return attempt(() => decode(plan, messageIn(plan, line)) as T);
}

// The timer of a call, and the words of its error.

import { quote } from "../../bindings/wording.js";
import { LinkError } from "./link-error.js";

/** A link. Its `lastLoss` is a new object whenever it throws away what may have been a good frame. */
export interface Lossy {
  readonly lastLoss?: { reason: string } | undefined;
}

/** A longer delay would make a timer fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** What the link has thrown away since then, as the end of a sentence. */
export function lossSince({ lastLoss }: Lossy, before: Lossy["lastLoss"]): string {
  return lastLoss && lastLoss !== before ? `; meanwhile ${lastLoss.reason}` : "";
}

export function expiry(
  link: Lossy,
  path: string,
  timeout: number,
  fail: (error: LinkError) => void,
  before: Lossy["lastLoss"],
): ReturnType<typeof setTimeout> | undefined {
  const expire = (): void =>
    fail(new LinkError("Timeout", `no response from ${quote(path)} in ${timeout} ms${lossSince(link, before)}`));
  return timeout <= MAX_TIMER_MS ? setTimeout(expire, timeout) : undefined;
}

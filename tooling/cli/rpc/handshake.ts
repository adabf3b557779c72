// What the command asks a device first, on a line that may lose the first frames each way.

import { LinkError } from "../../../protocols/link/link-error.js";
import type { Client } from "../../../protocols/rpc/client.js";
import { getSchemas, ping, type SchemaData, schemaData } from "../../../protocols/rpc/definitions.js";
import { type Discovered, MAX_REPORT_ENTRIES } from "../../../protocols/rpc/discovery.js";
import { WireError } from "../../../protocols/rpc/errors.js";
import { type LinkFlags, linksIn } from "./connect.js";

const PING_PERIOD_MS = 250;

/** A command with local types works without the device's list of paths, so it does not wait long for one. */
const LISTING_TIMEOUT_MS = 1000;

export const USE_SCHEMA = "give the device's types with --schema FILE";

/** The paths that a device reports, with their whole keys. */
export interface Listing {
  entries: Exclude<SchemaData, { tag: "Type" }>[];
  /** No path is missing from it. */
  isWhole: boolean;
}

/** Opening a port resets many boards. They hear nothing for a while, and their boot text spoils the next frame. */
export async function pingUntilAnswered(client: Client, flags: LinkFlags): Promise<void> {
  const { timeout, serial } = flags;
  const over = new AbortController();
  const timers: NodeJS.Timeout[] = [];
  try {
    await new Promise<unknown>((resolve, reject) => {
      const onError = (error: unknown): void => {
        // A refusal is an answer too.
        if (error instanceof WireError) resolve(error);
        else if (error instanceof LinkError) reject(error);
      };
      // Earlier pings stay open, since an answer on a slow link may take longer than the period.
      const send = (): unknown =>
        client.call(ping, 0, { signal: over.signal, timeout: Infinity }).then(resolve, onError);
      const remedy = `check ${serial ? "--baud, and " : ""}that it runs a postcard-rpc server, or raise --timeout`;
      const silence = new LinkError("Timeout", `${linksIn(flags)[0]} answered no ping in ${timeout} ms; ${remedy}`);
      timers.push(setInterval(send, Math.min(PING_PERIOD_MS, timeout / 4)), setTimeout(reject, timeout, silence));
      send();
    });
  } finally {
    for (const timer of timers) clearTimeout(timer);
    over.abort();
  }
}

/** Tries twice, since one line of log text among the entries spoils a report. */
export async function discover(client: Client): Promise<Discovered> {
  try {
    return await client.discover().catch(() => client.discover());
  } catch (error) {
    if (error instanceof LinkError && error.code === "Closed") throw error;
    throw new Error(`discovery failed twice: ${(error as Error).message}; ${USE_SCHEMA}`);
  }
}

/** Returns as much of the listing as arrives. A path's entry is short, so a device that cannot send its types can send that. */
export async function askForListing(client: Client, timeout: number): Promise<Listing> {
  const over = new AbortController();
  const { signal } = over;
  const report = client.subscribe(schemaData, { capacity: MAX_REPORT_ENTRIES, signal });
  const silence = setTimeout(() => over.abort(), Math.min(timeout, LISTING_TIMEOUT_MS));
  const asking = client
    .call(getSchemas, null, { signal, timeout: Infinity })
    .catch(() => undefined)
    .finally(() => over.abort());

  // Keyed by their text to drop repeats, since the tail of an earlier report may come first.
  const entries = new Map<string, Listing["entries"][number]>();
  let count = 0;
  for await (const entry of report) {
    if (++count > MAX_REPORT_ENTRIES) over.abort();
    if (entry.tag !== "Type") entries.set(JSON.stringify(entry), entry);
    silence.refresh();
  }
  clearTimeout(silence);
  const totals = await asking;
  const isWhole = !!totals && entries.size === totals.endpoints_sent + totals.topics_in_sent + totals.topics_out_sent;
  return { entries: [...entries.values()], isWhole };
}

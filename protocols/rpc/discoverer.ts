// Asks a device for its report, which comes as messages of a topic and then the response to the call.

import { addAbortListener, removeAbortListener } from "../../bindings/abort.js";
import { type CallOptions, checkCallOptions } from "../link/call-options.js";
import { expiry, type Lossy, lossSince } from "../link/expiry.js";
import { LinkError } from "../link/link-error.js";
import type { Listener } from "./claims.js";
import { codecFor, getSchemas, schemaData, type Totals } from "./definitions.js";
import { type Discovered, Report } from "./discovery.js";

/** Makes a client's `discover`. */
export function discoverer(
  link: Lossy,
  listeners: Set<Listener>,
  callGetSchemas: (options: CallOptions) => Promise<Totals>,
  usualTimeout: number,
): (options?: CallOptions) => Promise<Discovered> {
  let discovering: Promise<unknown> = Promise.resolve();

  /** A long report may take its time: the timeout starts again at each entry. */
  async function askForReport({ signal, timeout = usualTimeout }: CallOptions): Promise<Discovered> {
    signal?.throwIfAborted();
    const report = new Report();
    const { lastLoss } = link;
    const own = new AbortController();
    const stop = (reason: unknown): void => own.abort(reason);
    const abort = (): void => stop(signal?.reason);
    let timer = expiry(link, getSchemas.path, timeout, stop, lastLoss);
    const listener: Listener = {
      kind: "topic",
      path: schemaData.path,
      key: schemaData.key,
      codec: () => codecFor(schemaData.message),
      fail: stop,
      end: () => undefined,
      take(body) {
        clearTimeout(timer);
        timer = expiry(link, getSchemas.path, timeout, stop, lastLoss);
        try {
          report.add(body);
        } catch (error) {
          stop(error);
        }
      },
    };
    listeners.add(listener);
    addAbortListener(signal, abort);
    try {
      return report.finish(await callGetSchemas({ signal: own.signal, timeout: Infinity }));
    } catch (error) {
      const loss = lossSince(link, lastLoss);
      if (!loss || !(error instanceof LinkError) || error.code !== "LostData") throw error;
      throw new LinkError("LostData", `a part of the report did not come${loss}`, { cause: error });
    } finally {
      clearTimeout(timer);
      listeners.delete(listener);
      removeAbortListener(signal, abort);
    }
  }

  // One at a time, since the entries of two reports could not be told apart. A signal works while it waits.
  return (given) =>
    new Promise((resolve, reject) => {
      const options = checkCallOptions(given);
      const { signal } = options;
      const abort = (): void => reject(signal?.reason);
      signal?.throwIfAborted();
      addAbortListener(signal, abort);
      discovering = discovering
        .then(() => askForReport(options))
        .then(resolve, reject)
        .then(() => removeAbortListener(signal, abort));
    });
}

import { checkArgument, checkKeys } from "../../bindings/arguments.js";

export interface CallOptions {
  /** Rejects the call with its reason. The other side may still act on a request that has gone out. */
  signal?: AbortSignal | undefined;
  timeout?: number | undefined;
}

export const USUAL_TIMEOUT_MS = 5000;

export function checkTimeout(timeout: number): void {
  checkArgument(typeof timeout === "number" && timeout > 0, "timeout", "a positive number", timeout);
}

export function checkCallOptions(options: CallOptions = {}): CallOptions {
  checkKeys(options, "options", ["signal", "timeout"]);
  if (options.timeout !== undefined) checkTimeout(options.timeout);
  return options;
}

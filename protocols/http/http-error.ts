import { brand } from "../../bindings/brand.js";
import type { Path } from "../../bindings/errors.js";

export const PLAIN_TEXT = "text/plain; charset=utf-8";

interface HttpErrorDetails {
  headers?: Record<string, string>;
  path?: Path;
  cause?: unknown;
}

/** A body that cannot be read. Its `status`, `headers` and `message` make the response that says so. */
export class HttpError extends Error {
  readonly status: number;
  readonly headers: Record<string, string>;
  /** The item of the body that failed. Empty for the body as a whole. */
  readonly path: Path;

  constructor(status: number, message: string, details: HttpErrorDetails = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.name = "HttpError";
    this.status = status;
    // The message quotes the sender, so no browser may take it for HTML.
    this.headers = { "Content-Type": PLAIN_TEXT, ...details.headers };
    this.path = details.path ?? [];
  }
}
brand(HttpError, "HttpError");

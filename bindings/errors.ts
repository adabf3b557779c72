import type { Status } from "../assembly/wire/status.js";
import { STATUS_NAMES } from "../build/status.js";
import { brand } from "./brand.js";
import { abridge, quote, shorten } from "./wording.js";

export type ErrorCode = Exclude<keyof typeof Status, "Ok">;

/** The way to an item: field and variant names, indices and map keys. */
export type Path = (string | number | bigint | boolean)[];

export interface ErrorDetails {
  path?: Path;
  offset?: number | undefined;
  needed?: number;
  cause?: unknown;
}

/** The most of a path that a message shows. */
const PATH_CHARACTERS = 160;

/** Every failure of a schema, a value or an input. */
export class PostcardError extends Error {
  readonly code: ErrorCode;
  /** The item that failed. Empty for the message as a whole. */
  readonly path: Path;
  /** When decoding, where the failing item starts in the input. In a stream, where its message starts. */
  readonly offset: number | undefined;
  /** For `BufferFull`, the size of the message. */
  readonly needed: number | undefined;

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { path = [], offset, needed } = details;
    super(headingOf(code, path, offset) + abridge(reason), "cause" in details ? { cause: details.cause } : undefined);
    this.name = "PostcardError";
    this.code = code;
    this.path = path;
    this.offset = offset;
    this.needed = needed;
  }
}
brand(PostcardError, "PostcardError");

/** What comes before the reason in a message, as in `BadEnum in mode at offset 4: `. */
function headingOf(code: ErrorCode, path: Path, offset: number | undefined): string {
  const item = path.length ? ` in ${abridge(formatPath(path), PATH_CHARACTERS)}` : "";
  return `${code}${item}${offset === undefined ? "" : ` at offset ${offset}`}: `;
}

/** The message without its code, path and offset, for an error that is to be thrown again with others. */
export function reasonOf({ code, path, offset, message }: PostcardError): string {
  return message.slice(headingOf(code, path, offset).length);
}

export function codeOf(status: Status): ErrorCode {
  return STATUS_NAMES[status] as ErrorCode;
}

export function badSchema(reason: string, details?: ErrorDetails): PostcardError {
  return new PostcardError("BadSchema", reason, details);
}

const SHOWN_STEPS = 8;

/** A path as JavaScript would spell it. The middle of a very long one is left out, and the end of a long step. */
export function formatPath(path: Path): string {
  if (path.length > 3 * SHOWN_STEPS) {
    return `${formatPath(path.slice(0, SHOWN_STEPS))}...${formatPath(path.slice(-SHOWN_STEPS))}`;
  }
  const spell = (step: Path[number], index: number): string => {
    if (typeof step !== "string") return `[${shorten(String(step))}]`;
    return /^[A-Za-z_$][\w$]*$/.test(step) ? `${index ? "." : ""}${shorten(step)}` : `[${quote(step)}]`;
  };
  return path.map(spell).join("");
}

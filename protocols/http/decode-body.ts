import type { Codec } from "../../bindings/codec.js";
import { PostcardError } from "../../bindings/errors.js";
import { plural } from "../../bindings/wording.js";
import { HttpError } from "./http-error.js";

export type BodyCodec = Pick<Codec<unknown>, "encode" | "decode" | "take" | "size">;

/** The one value that is the whole body, whether or not the codec is `exact`. */
export function decodeBody(codec: BodyCodec, type: string, bytes: Uint8Array): unknown {
  try {
    const { value, size } = measure(codec, bytes);
    if (size < bytes.length) {
      const reason = `expected the end of the body, found ${plural(bytes.length - size, "more byte")}`;
      throw new PostcardError("TrailingBytes", reason, { offset: size });
    }
    if (size && !bytes.length) throw new PostcardError("UnexpectedEnd", "expected a value, found none");
    return value;
  } catch (cause) {
    // Any other error is the host's or the program's, and says nothing of the body.
    if (!(cause instanceof PostcardError) || cause.code === "BadSchema") throw cause;
    const message = `the ${bytes.length ? "" : "empty "}body is not good ${type}: ${cause.message}`;
    throw new HttpError(cause.code === "TooLarge" ? 413 : 400, message, { path: cause.path, cause });
  }
}

/** The value at the start, and its size. That is more than the body has, if defaults were filled in. */
function measure(codec: BodyCodec, bytes: Uint8Array): { value: unknown; size: number } {
  try {
    const { value, rest } = codec.take(bytes);
    return { value, size: bytes.length - rest.length };
  } catch (error) {
    if (!(error instanceof PostcardError) || error.code !== "BadSchema") throw error;
    // A codec with `fillDefaults` and no frames has no `take`.
    const value = codec.decode(bytes);
    return { value, size: codec.size(value) };
  }
}

import { PostcardError } from "./errors.js";
import { showValue, tagOf } from "./wording.js";

/** An `ArrayBuffer`, a `SharedArrayBuffer` or any view of one. */
export type Bytes = ArrayBufferLike | ArrayBufferView;

/** The same memory as a `Uint8Array`. */
export function viewOf(bytes: Bytes): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  try {
    if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    if (tagOf(bytes).endsWith("ArrayBuffer")) return new Uint8Array(bytes);
  } catch (cause) {
    throw new PostcardError("BadValue", "expected bytes, found a detached buffer", { cause });
  }
  throw new PostcardError("BadValue", `expected an ArrayBuffer or a view of one, found ${showValue(bytes)}`);
}

export function isUint8Array(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && tagOf(value) === "Uint8Array");
}

/** Up to this many bytes, a loop beats a call of `set`. */
export const SHORT_COPY = 16;

/** Node 20 is slow to look this up on each call. */
export const setBytes: Uint8Array["set"] = Uint8Array.prototype.set;

/** `length` is that of `from`. It is zero if the buffer was transferred away, where `set` would throw. */
export function copy(from: Uint8Array, length: number, to: Uint8Array, at: number): void {
  if (length > SHORT_COPY) setBytes.call(to, from, at);
  else for (let index = 0; index < length; index++) to[at + index] = from[index];
}

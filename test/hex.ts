import { PostcardError } from "postcard-wasm";

export function bytes(hex) {
  return new Uint8Array(Buffer.from(hex.replaceAll(" ", ""), "hex"));
}

export function hex(bytes) {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

/** The `PostcardError` that `run` must throw. */
export function failure(run) {
  let result: unknown;
  try {
    result = run();
  } catch (error) {
    if (error instanceof PostcardError) return error;
    throw error;
  }
  throw new Error(`expected a PostcardError, but got ${String(result)}`);
}

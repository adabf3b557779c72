import type * as p from "postcard-wasm";
import { type Contender, TARGET_SIZE } from "./peer.js";

export function ours(codec: p.Codec<unknown>): Contender {
  const target = new Uint8Array(TARGET_SIZE);
  return {
    adopt: (value) => value,
    message: (value) => Buffer.from(codec.encode(value)),
    encode: (value) => codec.encodeInto(value, target),
    decode: codec.decode,
  };
}

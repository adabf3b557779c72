import type * as p from "postcard-wasm";
import { type Contender, ownCopy, TARGET_SIZE } from "./peer.js";

export function ours(codec: p.Codec<unknown>): Contender {
  const target = new Uint8Array(TARGET_SIZE);
  return {
    adopt: (value) => value,
    message: (value) => ownCopy(codec.encode(value)),
    encode: (value) => codec.encodeInto(value, target),
    decode: codec.decode,
  };
}

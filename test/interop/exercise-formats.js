// What the browsers run of the self-describing formats, each of which has a module of its own.

import * as binc from "postcard-wasm/binc";
import * as cbor from "postcard-wasm/cbor";
import * as msgpack from "postcard-wasm/msgpack";
import * as simple from "postcard-wasm/simple";

const FORMATS = { binc, cbor, msgpack, simple };

/** For each format that `messages` has bytes for: their value, and the bytes that it writes for `value`. */
export function otherFormats({ messages, value }) {
  const both = ([name, bytes]) => [FORMATS[name].decode(Uint8Array.from(bytes)), [...FORMATS[name].encode(value)]];
  return Object.entries(messages).map(both);
}

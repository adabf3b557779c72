// The peers that need no schema, and take our values as they are.

import { Decoder, Encoder } from "@msgpack/msgpack";
import * as cbor from "cbor-x";
import { isNativeAccelerationEnabled, type Options, Packr } from "msgpackr";
import { IN_NODE, ownCopy, type Peer, TARGET_SIZE } from "./peer.js";

export function msgpackr(options: Options): Peer {
  if (IN_NODE && !isNativeAccelerationEnabled)
    throw new Error("msgpackr's native add-on did not load, so it is not at its best");
  return () => {
    // With `structures`, field names are shared between messages and not sent in each.
    const packr = new Packr({ ...(options.useRecords === false ? {} : { structures: [] }), ...options });
    return {
      adopt: (value) => value,
      message: (value) => ownCopy(packr.pack(value)),
      encode: (value) => packr.pack(value).length,
      decode: (bytes) => packr.unpack(bytes),
    };
  };
}

/** In standard CBOR: with none of its own tags for records, and bytes as plain bytes. */
export const cborX: Peer = () => {
  if (!cbor.isNativeAccelerationEnabled)
    throw new Error("cbor-x's native add-on did not load, so it is not at its best");
  const codec = new cbor.Encoder({ useRecords: false, tagUint8Array: false });
  return {
    adopt: (value) => value,
    message: (value) => ownCopy(codec.encode(value)),
    encode: (value) => codec.encode(value).length,
    decode: (bytes) => codec.decode(bytes),
  };
};

export const json: Peer = () => {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const target = ownCopy(new Uint8Array(TARGET_SIZE));
  return {
    adopt: (value) => value,
    message: (value) => ownCopy(encoder.encode(JSON.stringify(value))),
    encode: IN_NODE
      ? (value) => (target as Buffer).write(JSON.stringify(value))
      : (value) => encoder.encodeInto(JSON.stringify(value), target).written,
    decode: IN_NODE ? (bytes) => JSON.parse(bytes.toString()) : (bytes) => JSON.parse(decoder.decode(bytes)),
  };
};

/** One encoder and one decoder are kept, as its docs advise, and it writes into a buffer of its own. */
export const officialMsgpack: Peer = () => {
  const [encoder, decoder] = [new Encoder(), new Decoder()];
  return {
    adopt: (value) => value,
    message: (value) => ownCopy(encoder.encode(value)),
    encode: (value) => encoder.encodeSharedRef(value).length,
    decode: (bytes) => decoder.decode(bytes),
  };
};

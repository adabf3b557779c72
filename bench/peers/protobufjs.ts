import protobuf from "protobufjs";
import { ownCopy, type Peer, reshape } from "./peer.js";
import { protoOf, protoRoot, protoVariant } from "./proto.js";

export const protobufjs: Peer = (root) => {
  const { text, name } = protoOf(root);
  const type = protobuf.parse(text, { keepCase: true }).root.lookupType(name);
  const encode = (value: unknown): Uint8Array => type.encode(value as object).finish();
  return {
    adopt: (value) => protoRoot(root, reshape(root, value, protoVariant)),
    message: (value) => ownCopy(encode(value)),
    encode: (value) => encode(value).length,
    decode: (bytes) => type.decode(bytes),
  };
};

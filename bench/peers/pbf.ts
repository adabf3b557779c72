import { PbfReader, PbfWriter } from "pbf";
import { compile } from "pbf/compile";
import parse from "protocol-buffers-schema";
import type { Node } from "../../bindings/schema/node.js";
import { type Fields, ownCopy, type Peer, reshape, TARGET_SIZE } from "./peer.js";
import { protoOf, protoRoot, protoVariant } from "./proto.js";

/** pbf reads a missing number as zero, so it is given zero for None, and is spared telling the two apart. */
function none(inner: Node): unknown {
  return inner.kind === "struct" ? null : 0;
}

/** The writer looks at every field of a `oneof`, which is faster when all values have the same keys. */
function variant(tag: string, body: unknown, type: Node | undefined, parent: Node & { kind: "enum" }): Fields {
  const chosen = protoVariant(tag, body, type);
  return Object.fromEntries(parent.variants.map(({ name }) => [name, chosen[name]]));
}

export const pbf: Peer = (root) => {
  const { text, name } = protoOf(root);
  const compiled = compile(parse(text));
  const read: (reader: PbfReader, end: number) => unknown = compiled[`read${name}`];
  const write: (value: unknown, writer: PbfWriter) => void = compiled[`write${name}`];
  const reader = new PbfReader(new Uint8Array(TARGET_SIZE));
  const writer = new PbfWriter(new Uint8Array(TARGET_SIZE));

  /** It does not call `finish`, which cuts the writer's room to the message, so that a longer one would reallocate. */
  function encode(value: unknown): number {
    writer.pos = 0;
    write(value, writer);
    return writer.pos;
  }

  return {
    adopt: (value) => protoRoot(root, reshape(root, value, variant, none)),
    message: (value) => ownCopy(writer.buf.subarray(0, encode(value))),
    encode,
    // Copying a message to the one reader costs less than a new reader, which makes a `DataView`.
    decode(bytes) {
      reader.buf.set(bytes);
      reader.pos = 0;
      return read(reader, bytes.length);
    },
  };
};

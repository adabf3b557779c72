import * as serde from "@variegated-coffee/serde-postcard-ts";
import type { Node } from "../../bindings/schema/node.js";
import { fieldsOf, type Peer, reshape, variantsOf } from "./peer.js";

function schema(type: Node): serde.Schema {
  switch (type.kind) {
    case "option":
      return serde.option(schema(type.inner));
    case "seq":
      return serde.seq(schema(type.item));
    case "array":
      return serde.tuple(...Array.from({ length: type.length }, () => schema(type.item)));
    case "struct":
      return serde.struct(Object.fromEntries(fieldsOf(type).map((field) => [field.name, schema(field.type)])));
    case "enum": {
      const variants = variantsOf(type).map(({ name, type: body }) => [
        name,
        body ? serde.newtypeVariant(name, schema(body)) : serde.unitVariant(name),
      ]);
      return serde.enumType("Enum", Object.fromEntries(variants));
    }
    default:
      return { kind: type.kind } as serde.Schema;
  }
}

export const serdePostcardTs: Peer = (root) => {
  const type = schema(root);
  const message = (value: unknown): Uint8Array => serde.serialize(type, value as never);
  return {
    adopt: (value) => reshape(root, value, (name, body, of) => (of ? { type: name, value: body } : { type: name })),
    message,
    encode: (value) => message(value).length,
    decode: (bytes) => serde.deserialize(type, bytes).value,
  };
};

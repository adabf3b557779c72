import { Buffer } from "node:buffer";
import avro, { type Schema } from "avsc";
import type { Node } from "../../bindings/schema/node.js";
import { fieldsOf, type Peer, reshape, TARGET_SIZE, unsupported, variantsOf } from "./peer.js";

const SCALARS: Record<string, string> = {
  bool: "boolean",
  u8: "int",
  i8: "int",
  u16: "int",
  i16: "int",
  i32: "int",
  u32: "long",
  f32: "float",
  f64: "double",
  string: "string",
};

export const avsc: Peer = (root) => {
  let serial = 0;
  const record = (name: string, fields: readonly { name: string; type: Node }[]): unknown => ({
    type: "record",
    name,
    fields: fields.map((field) => ({ name: field.name, type: schema(field.type) })),
  });

  function schema(type: Node): unknown {
    switch (type.kind) {
      case "option":
        return ["null", schema(type.inner)];
      case "seq":
      case "array":
        return { type: "array", items: schema(type.item) };
      case "struct":
        return record(`R${serial++}`, fieldsOf(type));
      case "enum":
        // A union tells records apart by name, so each variant is one.
        return variantsOf(type).map(({ name, type: body }) =>
          record(name, !body ? [] : body.kind === "struct" ? fieldsOf(body) : [{ name: "value", type: body }]),
        );
      default:
        return SCALARS[type.kind] ?? unsupported(type);
    }
  }

  const type = avro.Type.forSchema(schema(root) as Schema, { wrapUnions: "auto", omitRecordMethods: true });
  const target = Buffer.alloc(TARGET_SIZE);
  return {
    adopt: (value) =>
      reshape(root, value, (name, body, of) => ({ [name]: !of ? {} : of.kind === "struct" ? body : { value: body } })),
    message: (value) => type.toBuffer(value),
    encode: (value) => type.encode(value, target, 0),
    decode: (bytes) => type.fromBuffer(bytes as Buffer),
  };
};

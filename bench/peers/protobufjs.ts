import protobuf from "protobufjs";
import type { Node } from "../../bindings/schema/node.js";
import { fieldsOf, ownCopy, type Peer, reshape, unsupported, variantsOf } from "./peer.js";

const SCALARS: Record<string, string> = {
  bool: "bool",
  u8: "uint32",
  u16: "uint32",
  u32: "uint32",
  i8: "sint32",
  i16: "sint32",
  i32: "sint32",
  f32: "float",
  f64: "double",
  string: "string",
};

function isList(type: Node | undefined): type is Node & { item: Node } {
  return type?.kind === "seq" || type?.kind === "array";
}

export const protobufjs: Peer = (root) => {
  const messages: string[] = [];
  const message = (body: string): string => `M${messages.push(`message M${messages.length} { ${body} }`) - 1}`;
  const boxed = (type: Node): string => message(`${spell(type)} items = 1;`);

  function spell(type: Node): string {
    if (isList(type)) return `repeated ${spell(type.item)}`;
    if (type.kind === "option") return `optional ${spell(type.inner)}`;
    if (type.kind === "struct") {
      return message(
        fieldsOf(type)
          .map((field, i) => `${spell(field.type)} ${field.name} = ${i + 1};`)
          .join(" "),
      );
    }
    if (type.kind !== "enum") return SCALARS[type.kind] ?? unsupported(type);
    const choices = variantsOf(type).map(
      ({ name, type: body }, i) => `${!body ? "bool" : isList(body) ? boxed(body) : spell(body)} ${name} = ${i + 1};`,
    );
    return message(`oneof variant { ${choices.join(" ")} }`);
  }

  const name = isList(root) ? boxed(root) : spell(root);
  const type = protobuf.parse(`syntax = "proto3"; ${messages.join("\n")}`, { keepCase: true }).root.lookupType(name);
  const encode = (value: unknown): Uint8Array => type.encode(value as object).finish();
  return {
    adopt(value) {
      const own = reshape(root, value, (tag, body, of) => ({
        [tag]: !of ? true : isList(of) ? { items: body } : body,
      }));
      return isList(root) ? { items: own } : own;
    },
    message: (value) => ownCopy(encode(value)),
    encode: (value) => encode(value).length,
    decode: (bytes) => type.decode(bytes),
  };
};

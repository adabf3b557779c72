// Our types and values in the terms of Protocol Buffers, for each peer that speaks it.

import type { Node } from "../../bindings/schema/node.js";
import { type Fields, fieldsOf, unsupported, variantsOf } from "./peer.js";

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

/** The text of a .proto file, and the name of the root's message. It is proto3, so repeated numbers are packed. */
export function protoOf(root: Node): { text: string; name: string } {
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
  return { text: `syntax = "proto3"; ${messages.join("\n")}`, name };
}

/** A variant as the field of its `oneof`. */
export function protoVariant(tag: string, body: unknown, type?: Node): Fields {
  return { [tag]: !type ? true : isList(type) ? { items: body } : body };
}

/** A value as the root's message, which a list cannot be by itself. */
export function protoRoot(root: Node, value: unknown): unknown {
  return isList(root) ? { items: value } : value;
}

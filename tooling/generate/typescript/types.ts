// The TypeScript type of a schema's values, such as `{ id: number }`.

import { type Column, columnsOf } from "../../../bindings/schema/columns.js";
import { type BodyNode, type Field, isNullable, type Node, unwrap } from "../../../bindings/schema/node.js";
import { type NumberKind, numberType } from "../../../bindings/schema/numbers.js";
import { type ShapeOf, shapeOf, shapesIn } from "../../../bindings/schema/shape.js";
import { type Docs, originOf } from "../../origin.js";
import { membersOf, resolved } from "../definitions.js";
import { docComment, type Identifiers, key, stringLiteral } from "../names.js";
import { braces, fitsLine, indented } from "./lines.js";

/** Which of a schema's types to write: that of `p.Infer`, what encoding takes, or what decoding gives. */
type Side = "Value" | "Input" | "Output";

export class TypeWriter {
  /** The names of input and output types. Only recursive types, and the types in them, have these written out. */
  readonly #sideNames = { Input: new Map<Node, string>(), Output: new Map<Node, string>() };

  constructor(
    private readonly names: ReadonlyMap<Node, string>,
    private readonly identifiers: Identifiers,
  ) {}

  declaration(name: string, node: Node, side: Side): string {
    return `type ${name} = ${this.#inFull(node, side)};`.replace("= \n", "=\n");
  }

  /** Declares the input and output types that have been referred to. Call it last. */
  *sideDeclarations(): Generator<string> {
    for (const side of ["Input", "Output"] as const) {
      // Writing one may name more, which this loop then reaches.
      for (const [node, name] of this.#sideNames[side]) yield this.declaration(name, node, side);
    }
  }

  /** A part's name if it has one, or else its type in full. */
  reference(part: Node, side: Side): string {
    const node = resolved(part);
    const name = this.names.get(node);
    if (!name) return this.#inFull(node, side);
    if (side === "Value" || (side === "Output" && !holdsBuffer(node))) return name;
    if (!this.#sideNames[side].has(node)) this.#sideNames[side].set(node, this.identifiers.claim(`${name}${side}`));
    return this.#sideNames[side].get(node) as string;
  }

  #list(item: Node, side: Side): string {
    const text = this.reference(item, side);
    return `${modifier(side)}${/\||^readonly /.test(text) ? `(${text})` : text}[]`;
  }

  #field({ name, type: of }: Field, side: Side): string {
    const isOptional = side === "Input" && innermost(of).kind === "option";
    return `${key(name, true)}${isOptional ? "?" : ""}: ${this.reference(of, side)}`;
  }

  #body(body: BodyNode, docs: Docs | undefined, side: Side): string {
    if (body.form === "named")
      return braces(
        body.fields.map((field) => this.#field(field, side)),
        ";",
        docs,
      );
    const members = membersOf(body).map((member) => this.reference(member, side));
    return body.form === "tuple" ? `${modifier(side)}[${members.join(", ")}]` : (members[0] ?? "null");
  }

  #columns(node: Node & { item: Node }, side: Side): string {
    const row = unwrap(node.item);
    const fields = row.kind === "struct" ? membersOf(row.body) : [];
    const columns = columnsOf(shapeOf(node) as ShapeOf<"list">);
    const spell = ({ name, type: array }: Column, i: number): string =>
      `${key(name, true)}: ${array === "Array" ? `${modifier(side)}(${this.reference(fields[i], side)})[]` : typedArray(array, side)}`;
    return braces(columns.map(spell), ";", undefined);
  }

  #inFull(node: Node, side: Side): string {
    const docs = side === "Value" ? originOf(node).docs : undefined;
    switch (node.kind) {
      case "unit":
        return "null";
      case "bool":
        return "boolean";
      case "char":
      case "string":
        return "string";
      case "bytes":
      case "rest":
        return typedArray("Uint8Array", side);
      case "option": {
        const some = this.reference(node.inner, side);
        return `${isNullable(node.inner) ? `{ some: ${some} }` : some} | null${side === "Input" ? " | undefined" : ""}`;
      }
      case "seq":
      case "array":
        if (node.view === "columns") return this.#columns(node, side);
        if (node.view) return typedArray(`${numberType(unwrap(node.item).kind as NumberKind).stem}Array`, side);
        return this.#list(node.item, side);
      case "tuple":
        return this.#body({ form: "tuple", items: node.items }, undefined, side);
      case "map":
        if (node.view) return `{ [key: string]: ${this.reference(node.value, side)} }`;
        return `${side === "Input" ? "ReadonlyMap" : "Map"}<${this.reference(node.key, side)}, ${this.reference(node.value, side)}>`;
      case "struct":
        return this.#body(node.body, docs, side);
      case "enum": {
        const choices = node.variants.map(({ name, body }, i) => {
          const value = body.form === "unit" ? "" : `; value: ${this.#body(body, docs?.members[i], side)}`;
          return node.view ? stringLiteral(name) : `{ tag: ${stringLiteral(name)}${value} }`;
        });
        if (fitsLine(choices, docs)) return choices.join(" | ") || "never";
        return indented(choices.flatMap((choice, i) => [...docComment(docs?.members[i]?.text), `| ${choice}`]));
      }
      case "timestamp":
        return "Date";
      case "any":
      case "lazy":
      case "transform":
        return "unknown";
      default:
        if (!numberType(node.kind).wide || node.view) return "number";
        return side === "Input" ? "bigint | number" : "bigint";
    }
  }
}

function modifier(side: Side): string {
  return side === "Input" ? "readonly " : "";
}

function typedArray(name: string, side: Side): string {
  return side === "Output" ? `${name}<ArrayBuffer>` : name;
}

function holdsBuffer(node: Node): boolean {
  return [...shapesIn(shapeOf(node))].some((shape) => shape.kind === "bytes" || (shape.kind === "list" && shape.view));
}

/** What lies inside any newtypes and `lazy`. */
function innermost(node: Node): Node {
  const inner = unwrap(node);
  return inner.kind === "lazy" ? innermost(inner.force()) : inner;
}

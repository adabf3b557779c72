// Schemas as the TypeScript that a person would write for them.

import * as constants from "../../bindings/crc.js";
import { badSchema, PostcardError } from "../../bindings/errors.js";
import type { CodecOptions } from "../../bindings/options.js";
import { type Column, columnsOf } from "../../bindings/schema/columns.js";
import { type BodyNode, type Field, isNullable, type Node, unwrap } from "../../bindings/schema/node.js";
import { type NumberKind, numberType } from "../../bindings/schema/numbers.js";
import { type ShapeOf, shapeOf, shapesIn } from "../../bindings/schema/shape.js";
import { printable } from "../../bindings/wording.js";
import { describe } from "../../protocols/rpc/description.js";
import { hashedBytes } from "../../protocols/rpc/key.js";
import type { NamedType } from "../../protocols/rpc/named-type.js";
import { type Docs, originOf } from "../origin.js";
import { plain } from "../plain.js";
import { enumOptions, structOptions, withFieldOptions } from "./attribute-literals.js";
import { definitionsOf, membersOf, nameRoots, type Root, resolved } from "./definitions.js";
import { docComment, Identifiers, key, SCRIPT_KEYWORDS, stringLiteral } from "./names.js";
import { constantsIn, heading, isExactNumber, type Preface } from "./preface.js";

const VIEWS = { number: "asNumber", typed: "asTyped", columns: "asColumns", object: "asObject", name: "asName" };
const GLOBALS =
  "p rpc Date Map ReadonlyMap Record ArrayBuffer Uint8Array Int8Array Uint16Array Int16Array Uint32Array Int32Array BigUint64Array BigInt64Array Float32Array Float64Array";
const MAX_INLINE = 60;

/** A postcard-rpc endpoint, with two types, or a topic, with one. */
export interface Route {
  name: string;
  path: string;
  nodes: Node[];
  descriptions: NamedType[];
}

/** Which of a schema's types to write: that of `p.Infer`, what encoding takes, or what decoding gives. */
type Side = "Value" | "Input" | "Output";

/** With `framing`, each root gets a codec too. */
export function generateTypeScript(roots: Root[], framing: CodecOptions, preface: Preface, routes: Route[]): string {
  const identifiers = new Identifiers(`${SCRIPT_KEYWORDS} ${GLOBALS}`);
  const namedRoots = nameRoots(roots, identifiers);
  const definitions = definitionsOf(
    namedRoots,
    routes.flatMap(({ nodes }) => nodes),
  );
  const names = new Map(
    Array.from(definitions, ([node, { name, isRoot }]) => [node, isRoot ? name : identifiers.claim(name)]),
  );
  const written = new Set<Node>();
  /** The names of input and output types. Only recursive types, and the types in them, have these written out. */
  const sideNames = { Input: new Map<Node, string>(), Output: new Map<Node, string>() };

  function schema(part: Node): string {
    const node = resolved(part);
    const name = names.get(node);
    if (!name) return spellSchema(node);
    return written.has(node) ? name : `p.lazy(() => ${name})`;
  }

  function schemaBody(body: BodyNode, docs: Docs | undefined): string {
    switch (body.form) {
      case "unit":
        return "null";
      case "newtype":
        return schema(body.inner);
      case "tuple":
        return `[${body.items.map((item, i) => withFieldOptions(schema(item), body.attributes?.[i])).join(", ")}]`;
      case "named":
        return braces(
          body.fields.map(
            ({ name, type }, i) => `${key(name)}: ${withFieldOptions(schema(type), body.attributes?.[i])}`,
          ),
          ",",
          docs,
        );
    }
  }

  function spellSchema(node: Node): string {
    let text = bare(node);
    if ("order" in node && node.order) text = `p.fixint(${text}, "${node.order}")`;
    if ("max" in node && node.max !== undefined) text = `p.bounded(${text}, ${node.max})`;
    return "view" in node && node.view ? `p.${VIEWS[node.view]}(${text})` : text;
  }

  function bare(node: Node): string {
    const { docs } = originOf(node);
    switch (node.kind) {
      case "option":
        return `p.option(${schema(node.inner)})`;
      case "seq":
        return `p.seq(${schema(node.item)})`;
      case "array":
        return `p.array(${schema(node.item)}, ${node.length})`;
      case "tuple":
        return `p.tuple([${node.items.map(schema).join(", ")}])`;
      case "map":
        return `p.map(${schema(node.key)}, ${schema(node.value)})`;
      case "struct":
        return `p.struct(${schemaBody(node.body, docs)}${structOptions(node.body)})`;
      case "enum":
        if (node.result) return `p.result(${node.variants.map(({ body }) => schemaBody(body, undefined)).join(", ")})`;
        return `p.enum(${braces(
          node.variants.map(({ name, body }, i) => `${key(name)}: ${schemaBody(body, docs?.members[i])}`),
          ",",
          docs,
        )}${enumOptions(node)})`;
      case "lazy":
        return schema(node);
      case "transform":
        throw badSchema("a schema with a transform cannot be written out, since its functions are not data");
      default:
        return `p.${node.kind}`;
    }
  }

  function type(part: Node, side: Side): string {
    const node = resolved(part);
    const name = names.get(node);
    if (!name) return spellType(node, side);
    if (side === "Value" || (side === "Output" && !holdsBuffer(node))) return name;
    if (!sideNames[side].has(node)) sideNames[side].set(node, identifiers.claim(`${name}${side}`));
    return sideNames[side].get(node) as string;
  }

  function listType(item: Node, side: Side): string {
    const text = type(item, side);
    return `${modifier(side)}${/\||^readonly /.test(text) ? `(${text})` : text}[]`;
  }

  function fieldType({ name, type: of }: Field, side: Side): string {
    const isOptional = side === "Input" && innermost(of).kind === "option";
    return `${key(name, true)}${isOptional ? "?" : ""}: ${type(of, side)}`;
  }

  function typeBody(body: BodyNode, docs: Docs | undefined, side: Side): string {
    if (body.form === "named")
      return braces(
        body.fields.map((field) => fieldType(field, side)),
        ";",
        docs,
      );
    const members = membersOf(body).map((member) => type(member, side));
    return body.form === "tuple" ? `${modifier(side)}[${members.join(", ")}]` : (members[0] ?? "null");
  }

  function columnsType(node: Node & { item: Node }, side: Side): string {
    const row = unwrap(node.item);
    const fields = row.kind === "struct" ? membersOf(row.body) : [];
    const columns = columnsOf(shapeOf(node) as ShapeOf<"list">);
    const spell = ({ name, type: array }: Column, i: number): string =>
      `${key(name, true)}: ${array === "Array" ? `${modifier(side)}(${type(fields[i], side)})[]` : typedArray(array, side)}`;
    return braces(columns.map(spell), ";", undefined);
  }

  function spellType(node: Node, side: Side): string {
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
        const some = type(node.inner, side);
        return `${isNullable(node.inner) ? `{ some: ${some} }` : some} | null${side === "Input" ? " | undefined" : ""}`;
      }
      case "seq":
      case "array":
        if (node.view === "columns") return columnsType(node, side);
        if (node.view) return typedArray(`${numberType(unwrap(node.item).kind as NumberKind).stem}Array`, side);
        return listType(node.item, side);
      case "tuple":
        return typeBody({ form: "tuple", items: node.items }, undefined, side);
      case "map":
        if (node.view) return `{ [key: string]: ${type(node.value, side)} }`;
        return `${side === "Input" ? "ReadonlyMap" : "Map"}<${type(node.key, side)}, ${type(node.value, side)}>`;
      case "struct":
        return typeBody(node.body, docs, side);
      case "enum": {
        const choices = node.variants.map(({ name, body }, i) => {
          const value = body.form === "unit" ? "" : `; value: ${typeBody(body, docs?.members[i], side)}`;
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

  const sections = [
    `${heading(preface)}\n\nimport * as p from "postcard-wasm";${routes.length ? '\nimport * as rpc from "postcard-wasm/rpc";' : ""}`,
  ];
  for (const [node, { isRecursive }] of definitions) {
    const name = names.get(node);
    const doc = docComment(originOf(node).docs?.text);
    // TypeScript cannot infer a type that refers to itself.
    const annotation = isRecursive
      ? `: p.Schema<${name}, unknown, ${type(node, "Input")}, ${type(node, "Output")}>`
      : "";
    const constant = `export const ${name}${annotation} = ${spellSchema(node)};`;
    sections.push(
      [...doc, `export type ${name} = ${spellType(node, "Value")};`.replace("= \n", "=\n"), constant].join("\n"),
    );
    written.add(node);
  }
  for (const { name, node } of namedRoots) {
    const first = names.get(resolved(node));
    if (name !== first) sections.push(`export type ${name} = ${first};\nexport const ${name} = ${first};`);
    if (framing.cobs || framing.prefix || framing.crc || framing.limits || framing.fillDefaults) {
      sections.push(`export const ${identifiers.claim(`${name}Codec`)} = p.codec(${name}, ${spellFraming(framing)});`);
    }
  }
  for (const { name, path, nodes, descriptions } of routes) {
    const types = nodes.map((node, index) =>
      hasKeyOf(node, descriptions[index])
        ? schema(node)
        : `rpc.describedAs(${schema(node)}, ${printable(JSON.stringify(descriptions[index]))})`,
    );
    sections.push(
      `export const ${identifiers.claim(name)} = rpc.${nodes.length > 1 ? "endpoint" : "topic"}(${[stringLiteral(path), ...types].join(", ")});`,
    );
  }
  for (const side of ["Input", "Output"] as const) {
    // Writing one may name more, which this loop then reaches.
    for (const [node, name] of sideNames[side]) {
      sections.push(`type ${name} = ${spellType(node, side)};`.replace("= \n", "=\n"));
    }
  }
  // A value of such a type is a bigint, so the constant can be compared with one.
  const constants = constantsIn(preface, identifiers, (name, literal, constant) => {
    const isWide = /64|128/.test(constant.type) || !isExactNumber(constant);
    return `export const ${name} = ${literal}${isWide ? "n" : ""};`;
  });
  sections.splice(1, 0, ...constants);
  return `${sections.join("\n\n")}\n`;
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

/** Whether the schema that is written out has that description's key by itself. A recursive one has none. */
function hasKeyOf(node: Node, description: NamedType): boolean {
  const wanted = hashedBytes(description).join();
  try {
    return wanted === hashedBytes(describe(plain(node, withoutDescription))).join();
  } catch (error) {
    if (error instanceof PostcardError) return false;
    throw error;
  }
}

/** A part as the generated code will have it: `p.result` is still itself. */
function withoutDescription(copy: Node, original: Node): Node {
  return { ...copy, described: undefined, ...("result" in original && { result: true }) };
}

function fitsLine(entries: string[], docs: Docs | undefined): boolean {
  const line = entries.join(", ");
  return line.length <= MAX_INLINE && !line.includes("\n") && !docs?.members.some(({ text }) => text);
}

function indented(lines: string[]): string {
  return `\n${lines.join("\n")}`.replaceAll("\n", "\n  ");
}

function braces(entries: string[], separator: string, docs: Docs | undefined): string {
  if (fitsLine(entries, docs)) return entries.length ? `{ ${entries.join(`${separator} `)} }` : "{}";
  return `{${indented(entries.flatMap((entry, i) => [...docComment(docs?.members[i]?.text), entry.replace(": \n", ":\n") + separator]))}\n}`;
}

function spellFraming({ cobs, prefix, crc, limits, fillDefaults }: CodecOptions): string {
  const spell = ({ width, poly, init, refin, refout, xorout }: constants.Crc): string => {
    const [a, b, c] = [poly, init, xorout].map((word) => `0x${word.toString(16)}${width > 32 ? "n" : ""}`);
    return `{ width: ${width}, poly: ${a}, init: ${b}, refin: ${refin}, refout: ${refout}, xorout: ${c} }`;
  };
  const checksum = (of: constants.Crc): string => {
    const name = Object.entries(constants).find(([, known]) => spell(known) === spell(of))?.[0];
    const algorithm = name ? `p.${name}` : spell(of);
    return of.order === "be" ? `{ ...${algorithm}, order: "be" }` : algorithm;
  };
  const options = [
    cobs && "cobs: true",
    prefix && `prefix: "${prefix}"`,
    crc && `crc: ${checksum(crc)}`,
    fillDefaults && "fillDefaults: true",
    limits &&
      `limits: { ${Object.entries(limits)
        .map((pair) => pair.join(": "))
        .join(", ")} }`,
  ];
  return `{ ${options.filter(Boolean).join(", ")} }`;
}

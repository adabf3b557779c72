// Schemas as the TypeScript that a person would write for them.

import type { CodecOptions } from "../../../bindings/options.js";
import type { Node } from "../../../bindings/schema/node.js";
import { printable } from "../../../bindings/wording.js";
import { describe } from "../../../protocols/rpc/description.js";
import { hashedBytes } from "../../../protocols/rpc/key.js";
import type { NamedType } from "../../../protocols/rpc/named-type.js";
import { orUndefined } from "../../catalogue.js";
import { originOf } from "../../origin.js";
import { plain } from "../../plain.js";
import { definitionsOf, nameRoots, type Root, resolved } from "../definitions.js";
import { docComment, Identifiers, SCRIPT_KEYWORDS, stringLiteral } from "../names.js";
import { constantsIn, heading, isExactNumber, type Preface } from "../preface.js";
import { codecOptions } from "./options.js";
import { SchemaWriter } from "./schemas.js";
import { TypeWriter } from "./types.js";

const GLOBALS =
  "p rpc Date Map ReadonlyMap Record ArrayBuffer Uint8Array Int8Array Uint16Array Int16Array Uint32Array Int32Array BigUint64Array BigInt64Array Float32Array Float64Array";

/** A postcard-rpc endpoint, with two types, or a topic, with one. */
export interface Route {
  name: string;
  path: string;
  nodes: Node[];
  descriptions: NamedType[];
}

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
  const schemas = new SchemaWriter(names);
  const types = new TypeWriter(names, identifiers);
  const sections: string[] = [];

  for (const [node, { isRecursive }] of definitions) {
    const name = names.get(node) as string;
    // TypeScript cannot infer a type that refers to itself.
    const annotation = isRecursive
      ? `: p.Schema<${name}, unknown, ${types.reference(node, "Input")}, ${types.reference(node, "Output")}>`
      : "";
    const constant = `export const ${name}${annotation} = ${schemas.define(node)};`;
    const doc = docComment(originOf(node).docs?.text);
    sections.push([...doc, `export ${types.declaration(name, node, "Value")}`, constant].join("\n"));
  }
  for (const { name, node } of namedRoots) {
    const first = names.get(resolved(node));
    if (name !== first) sections.push(`export type ${name} = ${first};\nexport const ${name} = ${first};`);
    if (framing.cobs || framing.prefix || framing.crc || framing.limits || framing.fillDefaults) {
      sections.push(`export const ${identifiers.claim(`${name}Codec`)} = p.codec(${name}, ${codecOptions(framing)});`);
    }
  }
  for (const route of routes)
    sections.push(`export const ${identifiers.claim(route.name)} = ${routeCall(route, schemas)};`);
  for (const declaration of types.sideDeclarations()) sections.push(declaration);

  // A decoded integer of 64 or 128 bits is a bigint, so a constant of that type must be one to compare with it.
  const constants = constantsIn(preface, identifiers, (name, literal, constant) => {
    const isWide = /64|128/.test(constant.type) || !isExactNumber(constant);
    return `export const ${name} = ${literal}${isWide ? "n" : ""};`;
  });
  const imports = `import * as p from "postcard-wasm";${routes.length ? '\nimport * as rpc from "postcard-wasm/rpc";' : ""}`;
  return `${[heading(preface), imports, ...constants, ...sections].join("\n\n")}\n`;
}

function routeCall({ path, nodes, descriptions }: Route, schemas: SchemaWriter): string {
  const types = nodes.map((node, index) =>
    hasKeyOf(node, descriptions[index])
      ? schemas.reference(node)
      : `rpc.describedAs(${schemas.reference(node)}, ${printable(JSON.stringify(descriptions[index]))})`,
  );
  return `rpc.${nodes.length > 1 ? "endpoint" : "topic"}(${[stringLiteral(path), ...types].join(", ")})`;
}

/** Whether the schema that is written out has that description's key by itself. A recursive one has none. */
function hasKeyOf(node: Node, description: NamedType): boolean {
  return (
    hashedBytes(description).join() === orUndefined(() => hashedBytes(describe(plain(node, withoutDescription))).join())
  );
}

/** A part as the generated code will have it: `p.result` is still itself. */
function withoutDescription(copy: Node, original: Node): Node {
  return { ...copy, described: undefined, ...("result" in original && { result: true }) };
}

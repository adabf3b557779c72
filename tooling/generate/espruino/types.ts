// A schema as data for the pieces.

import { badSchema } from "../../../bindings/errors.js";
import {
  type BodyNode,
  type Field,
  isNullable,
  type Node,
  unwrap,
  type Variant,
} from "../../../bindings/schema/node.js";
import { type NumberKind, numberType } from "../../../bindings/schema/numbers.js";
import { originOf } from "../../origin.js";
import { definitionsOf, type Root, resolved, transformRefusal } from "../definitions.js";
import { docComment, Identifiers, stringLiteral } from "../names.js";
import { spellExports } from "./exports.js";
import { numberName } from "./numbers.js";

const MAX_INLINE = 80;
/** Espruino reads 63 characters of an identifier. This leaves room for a suffix. */
const MAX_STEM = 48;

export function spellTypes(roots: Root[], exported: Identifiers): string {
  // Each variable ends in "Type", or in that and a number, as no piece does.
  const variables = new Identifiers("");
  const claim = (stem: string): string => variables.claim(`${stem.slice(0, MAX_STEM).replace(/\W+$/, "")}Type`);
  const names = new Map(Array.from(definitionsOf(roots), ([node, { name }]) => [node, claim(name)]));
  const written = new Set<Node>();
  const leaves = new Map<string, string>();

  /** Each type takes a few variable blocks, so equal leaves are made once. */
  function leaf(stem: string, call: string): string {
    const name = leaves.get(call) ?? claim(stem);
    leaves.set(call, name);
    return name;
  }

  function type(part: Node): string {
    const node = resolved(part);
    const name = names.get(node);
    if (!name) return spell(node);
    return written.has(node) ? name : define("recursive", { target: `function () { return ${name}; }` });
  }

  function field({ name, type: of }: Field): string {
    if (name === "__proto__") throw badSchema("an object in Espruino cannot have a field named __proto__");
    if (name.includes("\0")) throw badSchema("an object in Espruino cannot have a field with a NUL in its name");
    return `${spellName(name)}, ${type(of)}`;
  }

  function variant({ name, body: of }: Variant): string {
    return `${spellName(name)}, ${of.form === "unit" ? "null" : body(of)}`;
  }

  function body(of: BodyNode): string {
    switch (of.form) {
      case "unit":
        return "unit";
      case "newtype":
        return type(of.inner);
      case "tuple":
        return define("tuple", { of: brackets(of.items.map(type)) });
      case "named":
        return define("record", { of: brackets(of.fields.map(field)) });
    }
  }

  function spell(node: Node): string {
    switch (node.kind) {
      case "unit":
      case "bool":
        return node.kind;
      case "char":
        return "scalar";
      case "string":
      case "bytes":
        return leaf(
          node.kind + (node.max ?? ""),
          define(node.kind === "bytes" ? "byteString" : "utf8String", { max: node.max }),
        );
      case "rest":
      case "any":
      case "timestamp":
        throw badSchema(`code for Espruino has no p.${node.kind}; use p.bytes, or --target ts`);
      case "option": {
        const item = type(node.inner);
        return define("option", { of: isNullable(node.inner) ? define("boxed", { of: item }) : item });
      }
      case "seq":
      case "array": {
        const item = node.view && numberType(unwrap(node.item).kind as NumberKind);
        const View = item && !item.wide ? `${item.stem}Array` : undefined;
        const count = node.kind === "seq" ? { max: node.max } : { size: node.length };
        return define("list", { of: type(node.item), ...count, View });
      }
      case "tuple":
        return body({ form: "tuple", items: node.items });
      case "map": {
        const pairs = define("list", { of: body({ form: "tuple", items: [node.key, node.value] }), max: node.max });
        return node.view ? define("asObject", { of: pairs }) : pairs;
      }
      case "struct":
        return body(node.body);
      case "enum": {
        const { variants, view, other } = node;
        const known = view
          ? define("asName", { of: brackets(variants.map(({ name }) => spellName(name))) })
          : define("variants", { of: brackets(variants.map(variant)) });
        if (other === undefined) return known;
        return define("orOther", {
          of: known,
          count: variants.length,
          other: spellName(variants[other].name),
          isBare: !!view,
        });
      }
      case "lazy":
        return type(node);
      case "transform":
        throw transformRefusal();
      default:
        return numberName(node);
    }
  }

  const definitions = Array.from(names, ([node, name]) => {
    const lines = [...docComment(originOf(node).docs?.text), `var ${name} = ${spell(node)};`];
    written.add(node);
    return lines.join("\n");
  });
  const codecs = spellExports(
    roots.map(({ name, node }) => ({ name, type: type(node) })),
    exported,
  );
  const shared = Array.from(leaves, ([call, name]) => `var ${name} = ${call};`);
  return [shared.join("\n"), ...definitions, codecs].filter(Boolean).join("\n\n");
}

/** A type of some kind. What is undefined is left out. */
function define(kind: string, data: Record<string, string | number | boolean | undefined>): string {
  const entries = Object.entries(data).flatMap(([key, value]) => (value === undefined ? [] : [`${key}: ${value}`]));
  return `define(${kind}, ${entries.length ? `{ ${entries.join(", ")} }` : "{}"})`;
}

/** What a literal beyond ASCII means depends on the board and on the minifier, so such a name is decoded. */
function spellName(name: string): string {
  return /^[ -~]*$/.test(name) ? stringLiteral(name) : `fromUtf8([${new TextEncoder().encode(name).join(", ")}])`;
}

function brackets(entries: string[]): string {
  const line = entries.join(", ");
  if (line.length <= MAX_INLINE && !line.includes("\n")) return `[${line}]`;
  return `[${`\n${entries.join(",\n")}`.replaceAll("\n", "\n  ")}\n]`;
}

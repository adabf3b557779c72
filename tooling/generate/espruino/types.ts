// A schema as calls of the pieces.

import { badSchema } from "../../../bindings/errors.js";
import {
  type BodyNode,
  type Field,
  isNullable,
  type Node,
  type NumberNode,
  unwrap,
} from "../../../bindings/schema/node.js";
import { type NumberKind, numberType, rangeOf } from "../../../bindings/schema/numbers.js";
import { originOf } from "../../origin.js";
import { definitionsOf, type Root, resolved } from "../definitions.js";
import { docComment, Identifiers, stringLiteral } from "../names.js";

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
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

  /** Espruino copies a closure's source each time it makes one, so equal leaves are made once. */
  function leaf(stem: string, call: string): string {
    const name = leaves.get(call) ?? claim(stem);
    leaves.set(call, name);
    return name;
  }

  function type(part: Node): string {
    const node = resolved(part);
    const name = names.get(node);
    if (!name) return spell(node);
    return written.has(node) ? name : `recursive(function () { return ${name}; })`;
  }

  function field({ name, type: of }: Field): string {
    if (name === "__proto__") throw badSchema("an object in Espruino cannot have a field named __proto__");
    return name in Object.prototype ? `notInherited(${type(of)})` : type(of);
  }

  function body(of: BodyNode): string {
    switch (of.form) {
      case "unit":
        return "unit";
      case "newtype":
        return type(of.inner);
      case "tuple":
        return `tuple(${brackets(of.items.map(type))})`;
      case "named":
        return `record(${spellNames(of.fields)}, ${brackets(of.fields.map(field))})`;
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
          `${node.kind === "bytes" ? "byte" : "utf8"}String(${node.max ?? ""})`,
        );
      case "rest":
      case "any":
      case "timestamp":
        throw badSchema(`code for Espruino has no p.${node.kind}; use p.bytes, or --target ts`);
      case "option":
        return `option(${isNullable(node.inner) ? `boxed(${type(node.inner)})` : type(node.inner)})`;
      case "seq":
      case "array": {
        const item = node.view && numberType(unwrap(node.item).kind as NumberKind);
        const typed = item && !item.wide ? `${item.stem}Array` : undefined;
        return spellList(type(node.item), node, typed);
      }
      case "tuple":
        return body({ form: "tuple", items: node.items });
      case "map": {
        const pairs = spellList(body({ form: "tuple", items: [node.key, node.value] }), node);
        return node.view ? `asObject(${pairs})` : pairs;
      }
      case "struct":
        return body(node.body);
      case "enum": {
        const { variants, view, other } = node;
        const bodies = variants.map((variant) => (variant.body.form === "unit" ? "null" : body(variant.body)));
        const known = view
          ? `asName(${spellNames(variants)})`
          : `variants(${spellNames(variants)}, ${brackets(bodies)})`;
        if (other === undefined) return known;
        return `orOther(${known}, ${variants.length}, ${spellName(variants[other].name)}, ${!!view})`;
      }
      case "lazy":
        return type(node);
      case "transform":
        throw badSchema("a schema with a transform cannot be written out, since its functions are not data");
      default:
        return leaf(node.kind + (node.order ?? ""), spellNumber(node));
    }
  }

  const definitions = Array.from(names, ([node, name]) => {
    const lines = [...docComment(originOf(node).docs?.text), `var ${name} = ${spell(node)};`];
    written.add(node);
    return lines.join("\n");
  });
  const codecs = roots.map(({ name, node }) => `exports.${exported.claim(name)} = codec(${type(node)});`);
  const shared = Array.from(leaves, ([call, name]) => `var ${name} = ${call};`);
  return [shared.join("\n"), ...definitions, codecs.join("\n")].filter(Boolean).join("\n\n");
}

function spellNumber({ kind, order }: NumberNode): string {
  const type = numberType(kind);
  if (type.float) return `ieee754(${type.stem}Array, ${type.size})`;
  const range = rangeOf(type)
    .map((end) => (end > MAX_SAFE ? MAX_SAFE : end < -MAX_SAFE ? -MAX_SAFE : end))
    .join(", ");
  if (type.size === 1) return `oneByte(${range})`;
  const call = order ? `fixint(${type.size}, ${range}, ${order === "be"})` : `varint(${type.size * 8}, ${range})`;
  return type.wide ? `wide(${call})` : call;
}

function spellList(item: string, { max, length }: { max?: number; length?: number }, typed?: string): string {
  const entries = [
    ...(max === undefined ? [] : [`max: ${max}`]),
    ...(length === undefined ? [] : [`count: ${length}`]),
    ...(typed ? [`typed: ${typed}`] : []),
  ];
  return `list(${item}, ${entries.length ? `{ ${entries.join(", ")} }` : "{}"})`;
}

/** What a literal beyond ASCII means depends on the board and on the minifier, so such a name is decoded. */
function spellName(name: string): string {
  return /^[ -~]*$/.test(name) ? stringLiteral(name) : `fromUtf8([${new TextEncoder().encode(name).join(", ")}])`;
}

function spellNames(members: readonly { name: string }[]): string {
  return brackets(members.map(({ name }) => spellName(name)));
}

function brackets(entries: string[]): string {
  const line = entries.join(", ");
  if (line.length <= MAX_INLINE && !line.includes("\n")) return `[${line}]`;
  return `[${`\n${entries.join(",\n")}`.replaceAll("\n", "\n  ")}\n]`;
}

// Schemas as AssemblyScript. Each container is an unmanaged class over flat memory, with its parts
// inside it, so a bounded type needs no heap. Views and transforms do not apply.

import { maxSize } from "../../../bindings/engine/max-size.js";
import { badSchema } from "../../../bindings/errors.js";
import type { CodecOptions } from "../../../bindings/options.js";
import { postcardPlan } from "../../../bindings/postcard/plan.js";
import type { BodyNode, Node } from "../../../bindings/schema/node.js";
import { numberType } from "../../../bindings/schema/numbers.js";
import { shapeOf } from "../../../bindings/schema/shape.js";
import { type Docs, originOf } from "../../origin.js";
import { membersOf, type Root, resolved } from "../definitions.js";
import { docComment, Identifiers } from "../names.js";
import { constantsIn, heading, NO_PREFACE, type Preface } from "../preface.js";
import { type Body, enumeration, list, option, record, wideInteger } from "./classes.js";
import { boxed, type Layout, number, scalar, span, UNIT, view } from "./layout.js";
import { digestFunction, HEAP_SUPPORT, messageMembers } from "./messages.js";

const LIBRARY = "Cobs Crc Digest endsInChecksum openFrame Reader Size Slice Span Status takeChecksum Writer".split(" ");
const GLOBALS = `Flavor Storage digest depth MAX_DEPTH itemAt unbox heap memory load store changetype unreachable max bool
  u8 i8 u16 i16 u32 i32 u64 i64 usize isize f32 f64 v128 reader writer index value start length storage capacity`;

export function generateAssemblyScript(roots: Root[], framing: CodecOptions, preface: Preface = NO_PREFACE): string {
  const identifiers = new Identifiers(`${LIBRARY.join(" ")} ${GLOBALS}`);
  const layouts = new Map<Node, Layout>();
  /** The classes that are being laid out, which a recursive type meets again. */
  const open = new Map<Node, string>();
  const classes: string[] = [];
  const rootNames = roots.map(({ name }) => identifiers.claim(name));
  const rootIndexes = new Map(roots.map(({ node }, index): [Node, number] => [inside(node), index]).reverse());

  /** Adds a class. `message` is the type of one that is a whole message. */
  function define(name: string, body: Body, docs?: Docs, message?: Node): Layout {
    if (body.size >= 2 ** 30) throw badSchema(`a value of ${name} would not fit in memory`);
    const block = (head: string, lines: string[]): string[] => [
      `${head} {`,
      ...lines.filter((line) => line).map((line) => `  ${line}`),
      "}",
    ];
    const largest = message && maxSize(postcardPlan(shapeOf(message), framing));
    const members = [
      `static readonly BYTES: usize = ${body.size};`,
      "/** A value in static memory. Each call site has one of its own. */",
      `@inline static create(): ${name} { return changetype<${name}>(memory.data(${body.size || 1}, 4)); }`,
      ...body.members,
      ...block("write<Flavor>(writer: Writer<Flavor>): void", body.write),
      ...block("read(reader: Reader): void", body.read),
      ...(message ? messageMembers(framing, largest) : []),
    ];
    classes.push([...docComment(docs?.text), "@unmanaged", ...block(`export class ${name}`, members)].join("\n"));
    return view(name, body.size, body.allocates);
  }

  function fields(body: BodyNode, owner: string, docs?: Docs): Body {
    const names =
      body.form === "named" ? body.fields.map(({ name }) => name) : body.form === "newtype" ? ["value"] : [];
    const member = (node: Node, index: number): { name: string; layout: Layout } => {
      const name = names[index] ?? `_${index}`;
      return { name, layout: layoutOf(node, `${owner}_${name}`) };
    };
    return record(membersOf(body).map(member), docs);
  }

  function variant(body: BodyNode, wish: string, docs?: Docs): Layout {
    if (body.form === "unit" || body.form === "newtype")
      return body.form === "unit" ? UNIT : layoutOf(body.inner, wish);
    const name = identifiers.claim(wish);
    return define(name, fields(body, name, docs));
  }

  /** A layout for what needs no class, and otherwise the way to make that class's body. */
  function sort(node: Node): Layout | ((name: string) => Body) {
    const { docs } = originOf(node);
    switch (node.kind) {
      case "unit":
        return UNIT;
      case "bool":
        return scalar("bool", 1, "bool");
      case "char":
        return scalar("u32", 4, "char");
      case "string":
      case "bytes":
        return span(node.kind, node.max);
      case "rest":
      case "any":
      case "timestamp":
        throw badSchema(`generated AssemblyScript has no p.${node.kind}; use p.bytes, or --target ts`);
      case "option":
        return (name) => option(layoutOf(node.inner, `${name}_value`));
      case "seq":
        return (name) => list(layoutOf(node.item, `${name}_item`), undefined, node.max);
      case "array":
        return (name) => list(layoutOf(node.item, `${name}_item`), node.length, undefined);
      case "map": {
        const entry: BodyNode = {
          form: "named",
          fields: [
            { name: "key", type: node.key },
            { name: "value", type: node.value },
          ],
        };
        return (name) => list(variant(entry, `${name}_entry`), undefined, node.max);
      }
      case "tuple":
        return (name) => fields({ form: "tuple", items: node.items }, name);
      case "struct":
        return (name) => fields(node.body, name, docs);
      case "enum":
        return (self) => {
          const variants = node.variants.map(({ name, body }, i) => ({
            name,
            layout: variant(body, `${self}_${name}`, docs?.members[i]),
          }));
          return enumeration(self, variants, node.other, docs);
        };
      case "lazy":
      case "transform":
        return sort(inside(node));
      default: {
        const { size, signed } = numberType(node.kind);
        return size > 8 ? () => wideInteger(signed, node.order) : number(node);
      }
    }
  }

  function layoutOf(part: Node, wish: string): Layout {
    const node = inside(part);
    const waiting = open.get(node);
    const sorted = layouts.get(node) ?? (waiting ? boxed(waiting) : sort(node));
    if (typeof sorted !== "function") return sorted;
    const root = rootIndexes.get(node) ?? -1;
    const name = rootNames[root] ?? identifiers.claim(originOf(node).name ?? wish);
    open.set(node, name);
    const layout = define(name, sorted(name), originOf(node).docs, root < 0 ? undefined : node);
    layouts.set(node, layout);
    return layout;
  }

  for (const [index, { node }] of roots.entries()) {
    const name = rootNames[index];
    // A number or a string, or a second name for a type, gets a class around it.
    if (layoutOf(node, name).type !== name)
      define(name, fields({ form: "newtype", inner: node }, name), originOf(node).docs, node);
  }

  const code = classes.join("\n\n");
  const support = Object.entries(HEAP_SUPPORT).flatMap(([name, text]) => (code.includes(`${name}(`) ? text : []));
  const body = [...digestFunction(framing), ...support, code].join("\n\n");
  const imports = LIBRARY.filter((name) => new RegExp(`\\b${name}\\b`).test(body));
  // One that is not used then costs nothing. The language has no integer of 128 bits.
  const constants = constantsIn(preface, identifiers, (name, literal, { type }) =>
    type.endsWith("128") ? undefined : `@lazy export const ${name}: ${type === "str" ? "string" : type} = ${literal};`,
  );
  const library = `import { ${imports.join(", ")} } from "postcard-wasm/assembly";`;
  return `${[heading(preface), library, ...constants, body].join("\n\n")}\n`;
}

function inside(part: Node): Node {
  const node = resolved(part);
  return node.kind === "transform" ? inside(node.inner) : node;
}

import type { BodyNode, Node, WithAttributes } from "../bindings/schema/node.js";
import { shapeOf } from "../bindings/schema/shape.js";
import { reshaped } from "./carrier.js";
import { once } from "./once.js";

/**
 * A schema with the same bytes, and without its views and transforms. `finish` may replace each
 * part as it is made.
 */
export function plain(root: Node, finish: (copy: Node, original: Node) => Node = (copy) => copy): Node {
  const copies = new Map<Node, Node>();

  function visit(node: Node): Node {
    const copy = copies.get(node) ?? finish(copyOf(node), node);
    copies.set(node, copy);
    return copy;
  }

  function body(of: BodyNode): BodyNode {
    switch (of.form) {
      case "unit":
        return of;
      case "newtype":
        return { ...of, inner: visit(of.inner) };
      case "tuple":
        return { ...of, items: of.items.map(visit), ...attributes(of, of.items) };
      case "named": {
        const fields = of.fields.map(({ name, type }) => ({ name, type: visit(type) }));
        const types = of.fields.map(({ type }) => type);
        return { ...of, fields, ...attributes(of, types) };
      }
    }
  }

  /** A default is a value of its field, so it loses its views too. */
  function attributes(of: WithAttributes, types: readonly Node[]): WithAttributes {
    return {
      attributes: of.attributes?.map((own, index) => {
        const [given, type] = [own.default, types[index]];
        return given ? { ...own, default: once(() => reshaped(given(), shapeOf(type), shapeOf(visit(type)))) } : own;
      }),
    };
  }

  function copyOf(node: Node): Node {
    switch (node.kind) {
      case "unit":
      case "bool":
      case "char":
      case "string":
      case "bytes":
      case "rest":
      case "any":
      case "timestamp":
        return node;
      case "option":
        return { kind: "option", inner: visit(node.inner) };
      case "seq":
        return { kind: "seq", item: visit(node.item), max: node.max };
      case "array":
        return { kind: "array", item: visit(node.item), length: node.length };
      case "tuple":
        return { kind: "tuple", items: node.items.map(visit) };
      case "map":
        return { kind: "map", key: visit(node.key), value: visit(node.value), max: node.max };
      case "struct":
        return { kind: "struct", body: body(node.body) };
      case "enum": {
        const { other, tag, content, unknownFields, place } = node;
        const variants = node.variants.map((variant) => ({ ...variant, body: body(variant.body) }));
        return { kind: "enum", variants, other, tag, content, unknownFields, place };
      }
      case "lazy":
        return { kind: "lazy", force: () => visit(node.force()) };
      case "transform":
        return visit(node.inner);
      default:
        return { kind: node.kind, order: node.order };
    }
  }

  return visit(root);
}

import type { BodyNode, Node } from "../bindings/schema/node.js";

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
        return { ...of, items: of.items.map(visit) };
      case "named":
        return { ...of, fields: of.fields.map(({ name, type }) => ({ name, type: visit(type) })) };
    }
  }

  function copyOf(node: Node): Node {
    switch (node.kind) {
      case "unit":
      case "bool":
      case "char":
      case "string":
      case "bytes":
      case "rest":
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
      case "enum":
        return { kind: "enum", variants: node.variants.map((variant) => ({ ...variant, body: body(variant.body) })) };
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

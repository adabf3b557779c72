// Which parts of some schemas get a name of their own in generated code, and in what order.

import { badSchema, type PostcardError } from "../../bindings/errors.js";
import type { BodyNode, Node } from "../../bindings/schema/node.js";
import { originOf } from "../origin.js";
import type { Identifiers } from "./names.js";

export interface Root {
  name: string;
  node: Node;
}

export interface Definition extends Root {
  isRoot: boolean;
  /** Whether it is used before it is complete, by a part of itself. */
  isRecursive: boolean;
}

/** Call this first, so that the roots keep the names that were asked for. */
export function nameRoots(roots: Root[], identifiers: Pick<Identifiers, "claim">): Root[] {
  return roots.map(({ name, node }) => ({ name: identifiers.claim(name), node }));
}

export function transformRefusal(): PostcardError {
  return badSchema("a schema with a transform cannot be written out, since its functions are not data");
}

export function resolved(node: Node): Node {
  return node.kind === "lazy" ? resolved(node.force()) : node;
}

export function membersOf(body: BodyNode): readonly Node[] {
  switch (body.form) {
    case "unit":
      return [];
    case "newtype":
      return [body.inner];
    case "tuple":
      return body.items;
    case "named":
      return body.fields.map(({ type }) => type);
  }
}

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "option":
    case "transform":
      return [node.inner];
    case "seq":
    case "array":
      return [node.item];
    case "tuple":
      return node.items;
    case "map":
      return [node.key, node.value];
    case "struct":
      return membersOf(node.body);
    case "enum":
      return node.variants.flatMap(({ body }) => membersOf(body));
    case "lazy":
      return [resolved(node)];
    default:
      return [];
  }
}

/** The roots, whatever the source named, and whatever is shared. Each comes after those it uses, except in a cycle. */
export function definitionsOf(roots: Root[], others: Node[] = []): Map<Node, Definition> {
  const uses = new Map<Node, number>();
  const finished = new Set<Node>();
  const recursive = new Set<Node>();

  function visit(node: Node): void {
    const before = uses.get(node) ?? 0;
    uses.set(node, before + 1);
    if (before && !finished.has(node)) recursive.add(node);
    if (before) return;
    for (const child of childrenOf(node)) visit(resolved(child));
    finished.add(node);
  }

  for (const node of [...roots.map((root) => root.node), ...others]) visit(resolved(node));
  const definitions = new Map<Node, Definition>();
  const rootNames = new Map(roots.toReversed().map(({ name, node }) => [resolved(node), name]));
  for (const node of finished) {
    const isShared = (uses.get(node) ?? 0) > 1 && childrenOf(node).length > 0;
    const name = rootNames.get(node) ?? originOf(node).name ?? (isShared ? "Part" : undefined);
    if (name !== undefined)
      definitions.set(node, { name, node, isRoot: rootNames.has(node), isRecursive: recursive.has(node) });
  }
  return definitions;
}

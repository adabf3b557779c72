// Whether what one direction writes is what the other reads.

import { type Node, nodeOf } from "../../bindings/schema/node.js";
import type { Schema } from "../../bindings/schema/types.js";
import { childrenOf, membersOf } from "../generate/definitions.js";

/** Names, bounds and the grouping of members do not count. A recursive part is the same only as itself. */
export function haveSameBytes(one: Schema, other: Schema): boolean {
  return areSame([nodeOf(one, "a type")], [nodeOf(other, "a type")]);
}

function areSame(these: readonly Node[], those: readonly Node[]): boolean {
  if (these.length === those.length && these.every((node, index) => node === those[index])) return true;
  const [left, right] = [these.flatMap(inOrder), those.flatMap(inOrder)];
  return left.length === right.length && left.every((node, index) => isSame(node, right[index]));
}

function inOrder(node: Node): Node[] {
  if (node.kind === "bytes") return [{ kind: "seq", item: { kind: "u8" } }];
  if (node.kind === "array") return new Array(node.length).fill(inOrder(node.item)).flat();
  return ["struct", "tuple", "unit"].includes(node.kind) ? childrenOf(node).flatMap(inOrder) : [node];
}

function isSame(one: Node, other: Node): boolean {
  if (one === other) return true;
  if (one.kind !== other.kind || one.kind === "lazy") return false;
  if (one.kind === "enum" && other.kind === "enum") {
    const { variants } = other;
    return (
      one.variants.length === variants.length &&
      one.variants.every(({ body }, index) => areSame(membersOf(body), membersOf(variants[index].body)))
    );
  }
  const orderOf = (node: Node): unknown => ("order" in node ? node.order : undefined);
  return orderOf(one) === orderOf(other) && areSame(childrenOf(one), childrenOf(other));
}

// Checks that a JSON value has the form that a schema wants. Each check throws a `Fault` that says what was found.

import { Status } from "../../assembly/wire/status.js";
import { Fault } from "../../bindings/tape/fault.js";
import { plural, quote, showNames, showValue } from "../../bindings/wording.js";
import type { JsonNode } from "../input/json-tree.js";

/** A missing field has no node. */
export type MaybeNode = JsonNode | undefined;

export function repeatedKey(name: string): Fault {
  return new Fault(Status.BadValue, `expected each field once, found ${quote(name)} twice`);
}

/** The value of a key, which must not be repeated. */
export function entryOf(object: JsonNode, name: string): MaybeNode {
  const [first, second] = [...object.entries()].filter(([key]) => key.value === name);
  if (second) throw repeatedKey(name);
  return first?.[1];
}

export function checkOnlyKeys(object: JsonNode, names: string[]): void {
  const stray = [...object.entries()].find(([key]) => !names.includes(key.value as string));
  if (stray) refuse(`no key but ${showNames(names)}`, stray[0]);
}

export function refuse(expected: string, node: MaybeNode): never {
  throw new Fault(Status.BadValue, `expected ${expected}, found ${node ? show(node) : "nothing"}`);
}

function show(node: JsonNode): string {
  if (node.type === "array") return `an array of ${node.count}`;
  if (node.type === "object") return `an object with ${plural(node.count, "key")}`;
  return node.type === "number" ? node.source.slice(0, 60) : showValue(node.value);
}

export function arrayOf(node: MaybeNode, length?: number): JsonNode {
  const fits = node?.type === "array" && (length === undefined || node.count === length);
  return fits ? node : refuse(length === undefined ? "an array" : `an array of ${length}`, node);
}

export function objectOf(node: MaybeNode): JsonNode {
  return node?.type === "object" ? node : refuse("an object", node);
}

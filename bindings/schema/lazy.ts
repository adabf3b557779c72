import { checkArgument } from "../arguments.js";
import { badSchema } from "../errors.js";
import { showThrown } from "../wording.js";
import { type Node, nodeOf, schemaOf } from "./node.js";
import type { Schema } from "./types.js";

/** By function and not by schema, so that a function which builds its schema anew still closes the cycle. */
const targets = /* @__PURE__ */ new WeakMap<() => Schema, Node>();

/** Lets a type refer to itself. `get` is called once, when the first codec needs it. */
export function lazy<T, In = never, Out = unknown>(
  get: () => Schema<T, unknown, In, Out>,
): Schema<T, unknown, In, Out> {
  checkArgument(typeof get === "function", "a lazy schema's argument", "a function", get);
  return schemaOf({ kind: "lazy", force: () => targets.get(get) ?? evaluate(get) });
}

function evaluate(get: () => Schema): Node {
  let schema: Schema;
  try {
    schema = get();
  } catch (cause) {
    throw badSchema(`the function of a lazy schema threw ${showThrown(cause)}`, { cause });
  }
  const node = nodeOf(schema, "the result of a lazy schema's function");
  targets.set(get, node);
  return node;
}

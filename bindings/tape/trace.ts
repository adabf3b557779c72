// Walks the tape of a traced program, which has a mark before each item, to say where items lie.

import type { Path } from "../errors.js";
import type { Shape } from "../schema/shape.js";
import { entrySteps } from "./fault.js";
import { closureMaterializer } from "./materializer.js";
import type { TapeReader } from "./reader.js";

export interface Item {
  shape: Shape;
  /** The input address of its first byte. */
  start: number;
  /** The tape address of its mark. Its own slot follows. */
  mark: number;
  /** The steps from the item that holds it. */
  steps: Path;
  parent: Item | undefined;
}

interface Visitor {
  /** Called before the item's slot is read, so a walk can stop at one that failed. True stops the walk. */
  enter?(item: Item): boolean;
  leave?(item: Item): boolean;
}

type Parts = Generator<[shape: Shape, steps: Path], void>;

/** Returns the item at which the visitor stopped. It keeps its own stack, since items nest without limit. */
export function walk(root: Shape, tape: TapeReader, visitor: Visitor): Item | undefined {
  const stack: Parts[] = [];
  let next: [Shape, Path] | undefined = [root, []];
  let item: Item | undefined;
  do {
    if (next) {
      item = { shape: next[0], mark: tape.at, start: tape.index(), steps: next[1], parent: item };
      if (visitor.enter?.(item)) return item;
      stack.push(partsOn(tape, item.shape));
    } else {
      if (visitor.leave?.(item as Item)) return item;
      item = item?.parent;
      stack.pop();
    }
    next = stack.at(-1)?.next().value ?? undefined;
  } while (item);
  return undefined;
}

export function pathOf(item: Item): Path {
  const steps: Path[] = [];
  for (let at: Item | undefined = item; at; at = at.parent) steps.push(at.steps);
  return steps.reverse().flat();
}

/** The value of a shape with no parts, whose mark is at `mark`. Otherwise `undefined`. */
function leafAt(tape: TapeReader, shape: Shape, mark: number): unknown {
  const isLeaf =
    ["bool", "char", "number", "string", "bytes"].includes(shape.kind) || (shape.kind === "enum" && shape.view);
  if (!isLeaf) return undefined;
  const { at } = tape;
  tape.at = mark + 4;
  const value = closureMaterializer(shape, () => () => undefined)(tape);
  tape.at = at;
  return value;
}

/** Takes a shape's own slot, and then yields each part for the caller to walk. */
function* partsOn(tape: TapeReader, shape: Shape): Parts {
  switch (shape.kind) {
    case "unit":
      return;
    case "bool":
    case "char":
    case "number":
    case "string":
    case "bytes":
      tape.take(shape.kind === "number" ? shape.type.size : { bool: 1, char: 4, string: 8, bytes: 8 }[shape.kind]);
      return;
    case "any":
      // On a traced tape it starts with the address after it.
      tape.at = tape.index();
      return;
    case "option":
      if (tape.memory[tape.at++]) yield [shape.inner, []];
      return;
    case "list":
      for (let index = 0, count = shape.length ?? tape.index(); index < count; index++) yield [shape.item, [index]];
      return;
    case "tuple":
    case "record":
      for (const [index, item] of shape.items.entries())
        yield [item, [shape.kind === "record" ? shape.names[index] : index]];
      return;
    case "map":
      for (let index = 0, count = tape.index(); index < count; index++) {
        const mark = tape.at;
        yield [shape.key, [index, "key"]];
        yield [shape.value, entrySteps(index, leafAt(tape, shape.key, mark))];
      }
      return;
    case "enum": {
      const index = tape.index();
      const body = shape.bodies[index];
      if (body) yield [body, [shape.names[index]]];
      return;
    }
    case "transform":
      yield [shape.inner, []];
      return;
    case "recur":
      yield [shape.target, []];
      return;
    default:
      shape satisfies never;
  }
}

import { coreOf, partsOf, type Shape } from "../../bindings/schema/shape.js";
import { identsOf, variantsOf } from "./declared.js";

/** Tells whether two shapes have the same layout, names and bounds. It remembers its answers. */
export class Identity {
  readonly #known = new Map<Shape, Map<Shape, boolean>>();

  holds(one: Shape, other: Shape): boolean {
    // A pair that is met again inside itself is assumed to be identical. After a mismatch, only the outermost pair is known to differ.
    const assumed = new Map<Shape, Map<Shape, boolean>>();
    const pairs = [[coreOf(one), coreOf(other)]];
    for (const [left, right] of pairs) {
      const known = this.#known.get(left)?.get(right) ?? assumed.get(left)?.get(right);
      if (known) continue;
      if (known === false || outlineOf(left) !== outlineOf(right) || !meanAlike(left, right)) {
        note(this.#known, pairs[0], false);
        return false;
      }
      note(assumed, [left, right], true);
      const parts = partsOf(right);
      for (const [index, part] of partsOf(left).entries()) pairs.push([coreOf(part), coreOf(parts[index])]);
    }
    for (const pair of pairs) note(this.#known, pair, true);
    return true;
  }
}

function note(answers: Map<Shape, Map<Shape, boolean>>, [left, right]: Shape[], answer: boolean): void {
  answers.set(left, (answers.get(left) ?? new Map()).set(right, answer));
}

/** All that a shape is, besides its parts. */
function outlineOf(shape: Shape): string {
  return JSON.stringify([
    shape.kind,
    partsOf(shape).length,
    shape.kind === "number" && [shape.type.name, shape.order],
    shape.kind === "bytes" && shape.isRest,
    shape.kind === "list" && shape.length,
    shape.kind === "enum" && shape.bodies.map(Boolean),
    "max" in shape && shape.max,
    "names" in shape && shape.names,
  ]);
}

/** Compares the names that Rust source gives. A side that lacks them, such as schema JSON, agrees with any. */
function meanAlike(left: Shape, right: Shape): boolean {
  const [one, other] = [left, right].map(variantsOf);
  if (one && other) return one.size === other.size && [...one].every(([value, name]) => other.get(value) === name);
  const idents = identsOf(right);
  return !identsOf(left).some((ident, index) => ident && ident !== idents[index] && idents.includes(ident));
}

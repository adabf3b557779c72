// The numbers in a type that can be plotted.

import type { Shape } from "../../bindings/schema/shape.js";

/** Goes one level into a value. `item` says which one of a seq, an array or a map is meant. */
type Step = (value: unknown, item: number) => unknown;

export interface Field {
  /** Such as `mode.Run` or `samples[i]`. */
  name: string;
  steps: Step[];
  hasItems: boolean;
}

/** A type that uses each part twice has exponentially many paths. */
const MAX_VISITS = 10_000;

export function fieldsOf(root: Shape): Field[] {
  const fields: Field[] = [];
  let visits = 0;
  const member =
    (key: string | number): Step =>
    (value) =>
      (value as Record<string, unknown>)[key];
  const item: Step = (value, index) => (value as unknown[])[index];

  function visit(shape: Shape, field: Field): void {
    if (++visits > MAX_VISITS) return;
    const { name, steps, hasItems } = field;
    const inside = (suffix: string, step: Step, isItem = false): Field => ({
      name: name + suffix,
      steps: [...steps, step],
      hasItems: hasItems || isItem,
    });
    switch (shape.kind) {
      case "number":
        fields.push(field);
        break;
      case "bytes":
        fields.push(inside("[i]", item, true));
        break;
      case "option":
        visit(shape.inner, shape.boxed ? inside("", member("some")) : field);
        break;
      case "list":
        visit(shape.item, inside("[i]", item, true));
        break;
      case "map": {
        const entry: Step = (map, index) => [...(map as Map<unknown, unknown>).values()][index];
        visit(shape.value, inside("[i]", entry, true));
        break;
      }
      case "tuple":
        for (const [index, part] of shape.items.entries()) visit(part, inside(`[${index}]`, member(index)));
        break;
      case "record":
        for (const [index, key] of shape.names.entries()) visit(shape.items[index], inside(`.${key}`, member(key)));
        break;
      case "enum":
        for (const [index, body] of shape.bodies.entries()) {
          const tag = shape.names[index];
          const variant: Step = (value, at) => (member("tag")(value, at) === tag ? member("value")(value, at) : null);
          if (body) visit(body, inside(`.${tag}`, variant));
        }
        break;
      case "unit":
      case "bool":
      case "char":
      case "string":
      case "any":
      case "transform":
      case "recur":
        break;
      default:
        shape satisfies never;
    }
  }

  visit(root, { name: "", steps: [], hasItems: false });
  return fields.map((field) => ({ ...field, name: field.name.replace(/^\./, "") || "value" }));
}

/** NaN where this message has no such number. */
export function numberIn(message: unknown, { steps }: Field, item: number): number {
  let value = message;
  for (const step of steps) value = value === null || value === undefined ? value : step(value, item);
  return Number(value ?? Number.NaN);
}

// Whether a value that was read says what the value that was written said.

import { coreOf, type Shape } from "../../bindings/schema/shape.js";

/** A part of a value that has bytes of its own. */
interface Fact {
  path: string;
  text: string;
  /** For a variant, all its enum's names. */
  among?: string[];
}

/** A part is looked for under its own names, and else in its place. One that the reader left unread is not wrong. */
export function isMisread(writer: Shape, written: unknown, reader: Shape, read: unknown): boolean {
  const facts = factsOf(reader, read);
  const byPath = new Map(facts.map((fact) => [fact.path, fact]));
  return factsOf(writer, written).some((fact, index) => {
    const other = byPath.get(fact.path) ?? facts[index];
    return other && other.text !== fact.text && !isRenamed(fact, other);
  });
}

function isRenamed({ text, among }: Fact, other: Fact): boolean {
  if (!among || !other.among || other.among.includes(text) || among.includes(other.text)) return false;
  return among.indexOf(text) === other.among.indexOf(other.text);
}

function factsOf(root: Shape, whole: unknown): Fact[] {
  const facts: Fact[] = [];

  function items<T>(path: string, all: T[], isCounted: boolean, each: (item: T, path: string) => void): void {
    if (isCounted) facts.push({ path, text: `${all.length} items` });
    for (const [index, item] of all.entries()) each(item, `${path}/${index}`);
  }

  function visit(given: Shape, value: unknown, path: string): void {
    const shape = coreOf(given);
    const object = value as Record<string, unknown>;
    switch (shape.kind) {
      case "bool":
      case "number":
        facts.push({ path, text: String(value) });
        break;
      case "char":
      case "string":
        facts.push({ path, text: JSON.stringify(value) });
        break;
      case "bytes":
        items(path, [...(value as Uint8Array)], true, (byte, at) => facts.push({ path: at, text: String(byte) }));
        break;
      case "option":
        facts.push({ path, text: value === null ? "no value" : "a value" });
        if (value !== null) visit(shape.inner, shape.boxed ? object.some : value, `${path}?`);
        break;
      case "list":
        items(path, value as unknown[], shape.length === undefined, (item, at) => visit(shape.item, item, at));
        break;
      case "map":
        items(path, [...(value as Map<unknown, unknown>)], true, ([key, item], at) => {
          visit(shape.key, key, `${at}/0`);
          visit(shape.value, item, `${at}/1`);
        });
        break;
      case "tuple":
      case "record":
        for (const [index, item] of shape.items.entries()) {
          const key = shape.kind === "record" ? shape.names[index] : index;
          visit(item, object[key], `${path}/${key}`);
        }
        break;
      case "enum": {
        const tag = object.tag as string;
        const body = shape.bodies[shape.names.indexOf(tag)];
        facts.push({ path, text: tag, among: shape.names });
        if (body) visit(body, object.value, `${path}:`);
        break;
      }
      case "unit":
      case "any":
      case "transform":
      case "recur":
        break;
      default:
        shape satisfies never;
    }
  }

  visit(root, whole, "");
  return facts;
}

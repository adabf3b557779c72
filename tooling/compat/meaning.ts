// Whether a value that was read says what the value that was written said.

import { coreOf, type Shape } from "../../bindings/schema/shape.js";
import { identsOf, variantsOf } from "./declared.js";

/** A part of a value that has bytes of its own. */
interface Fact {
  path: string;
  text: string;
  /** For a variant, all its enum's names. */
  among?: string[];
  /** Whether it is the variant that any unknown one is read as. */
  isOther?: boolean;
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

function isRenamed({ text, among, isOther }: Fact, other: Fact): boolean {
  if (other.isOther && !isOther) return false;
  if (!among || !other.among || other.among.includes(text) || among.includes(other.text)) return false;
  return among.indexOf(text) === other.among.indexOf(other.text);
}

/** How many earlier members of a tuple are of the same named type. */
function occurrenceOf(shape: Shape, index: number): number {
  const idents = identsOf(shape);
  return idents.slice(0, index).filter((ident) => ident && ident === idents[index]).length;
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
      case "number": {
        const variants = variantsOf(shape);
        const name = variants?.get(BigInt(value as number));
        // Rust refuses a number that no variant has, so that is no misreading.
        if (!variants || name)
          facts.push({ path, text: name ?? String(value), ...(variants && { among: [...variants.values()] }) });
        break;
      }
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
          visit(
            item,
            object[key],
            `${path}/${identsOf(shape)[index] ?? key}${shape.kind === "tuple" ? occurrenceOf(shape, index) : ""}`,
          );
        }
        break;
      case "enum": {
        const index = shape.names.indexOf(object.tag as string);
        const body = shape.bodies[index];
        const among = identsOf(shape).map((ident, each) => ident ?? shape.names[each]);
        facts.push({ path, text: among[index], among, isOther: index === shape.other });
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

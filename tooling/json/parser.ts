// From a JSON syntax tree straight to the tape: the inverse of `printer.ts`.

import type { Node } from "jsonc-parser";
import { Status } from "../../assembly/wire/status.js";
import { flattenerOf } from "../../bindings/compile/index.js";
import type { Path } from "../../bindings/errors.js";
import { exceeded } from "../../bindings/limits.js";
import { describeValue } from "../../bindings/schema/describe.js";
import type { Shape, ShapeOf } from "../../bindings/schema/shape.js";
import { Fault, within } from "../../bindings/tape/fault.js";
import type { TapeWriter } from "../../bindings/tape/writer.js";
import { plural, quote, showValue } from "../../bindings/wording.js";
import { storeFloat } from "./floats.js";
import { keyStyle } from "./keys.js";

/** A value, with the text that it was parsed from. A number's digits are read from there, so that none is rounded. */
export interface Parsed {
  tree: Node;
  text: string;
}

export function flattenJson(root: Shape, tape: TapeWriter, start: number, { tree, text }: Parsed): number {
  let at = start;

  const sourceOf = (node: Node): string => text.slice(node.offset, node.offset + node.length);

  function refuse(expected: string, node: Node | undefined): never {
    const found = !node
      ? "nothing"
      : node.type === "array"
        ? `an array of ${node.children?.length}`
        : node.type === "object"
          ? `an object with ${plural(node.children?.length ?? 0, "key")}`
          : undefined;
    const shown = found ?? (node?.type === "number" ? sourceOf(node).slice(0, 60) : showValue(node?.value));
    throw new Fault(Status.BadValue, `expected ${expected}, found ${shown}`);
  }

  function inside(steps: Path, shape: Shape, node: Node | undefined): void {
    try {
      write(shape, node);
    } catch (thrown) {
      throw within(thrown, steps);
    }
  }

  function itemsOf(node: Node | undefined, length?: number): Node[] {
    const items = node?.type === "array" ? (node.children ?? []) : undefined;
    if (!items || items.length !== (length ?? items.length))
      refuse(length === undefined ? "an array" : `an array of ${length}`, node);
    return items;
  }

  function entriesOf(node: Node | undefined, expected = "an object"): Node[][] {
    if (node?.type !== "object") refuse(expected, node);
    return node.children?.map((property) => property.children ?? []) ?? [];
  }

  function number(shape: ShapeOf<"number">, node: Node | undefined): void {
    const { float, size, wide, name } = shape.type;
    const isNumber = node?.type === "number";
    if (float) {
      const spelling = isNumber ? sourceOf(node) : node?.value;
      if (typeof spelling !== "string" || !storeFloat(tape.view, at, size, spelling, !isNumber)) {
        refuse(`a number that fits ${name}, or "NaN", "Infinity" or "-Infinity"`, node);
      }
      at = tape.fit(at + size);
      return;
    }
    const digits = isNumber && /^(-?\d{1,40})(\.0+)?$/.exec(sourceOf(node));
    const expected = (): string => describeValue(shape).replace(/a (bigint or )?safe/, "an");
    if (!digits) refuse(expected(), node);
    try {
      at = flattenerOf(shape)(tape, at, wide ? BigInt(digits[1]) : Number(digits[1]));
    } catch (fault) {
      if (fault instanceof Fault && fault.status === Status.BadValue) refuse(expected(), node);
      throw fault;
    }
  }

  function record({ names, items }: ShapeOf<"record">, node: Node | undefined): void {
    const fields = new Map<string, Node>();
    for (const [{ value: name }, value] of entriesOf(node)) {
      // A misspelt optional field would otherwise be sent as None.
      if (!names.includes(name))
        throw new Fault(Status.BadValue, `expected only the struct's fields, found ${quote(name)}`);
      if (fields.has(name)) throw new Fault(Status.BadValue, `expected each field once, found ${quote(name)} twice`);
      fields.set(name, value);
    }
    for (const [index, name] of names.entries()) inside([name], items[index], fields.get(name));
  }

  /** The number or bool that a quoted key holds, as a node of its own. */
  function unquoted(key: Node): Node {
    if (/^(true|false)$/.test(key.value)) return { ...key, type: "boolean", value: key.value === "true" };
    const isNumber = /^"-?\d+(\.\d+)?(e[+-]?\d+)?"$/i.test(sourceOf(key));
    return isNumber ? { type: "number", offset: key.offset + 1, length: key.length - 2 } : key;
  }

  function map(shape: ShapeOf<"map">, node: Node | undefined): void {
    const style = keyStyle(shape.key);
    const entries = style === "pairs" ? itemsOf(node).map((pair) => itemsOf(pair, 2)) : entriesOf(node);
    tape.admit(shape, entries.length, shape.key.empty && shape.value.empty);
    at = tape.index(at, entries.length);
    for (const [index, [key, value]] of entries.entries()) {
      inside([index, "key"], shape.key, style === "quoted" ? unquoted(key) : key);
      inside(style === "pairs" ? [index, "value"] : [key.value], shape.value, value);
    }
  }

  function variant(shape: ShapeOf<"enum">, node: Node | undefined): void {
    const names = describeValue({ ...shape, view: "name" });
    const entries =
      node?.type === "string" ? [[node]] : entriesOf(node, `${names}, or an object with one of them as its key`);
    if (entries.length !== 1) refuse("an object with one key, the variant's name", node);
    const [[tag, value]] = entries;
    const index = shape.names.indexOf(tag.value);
    if (index < 0) refuse(names, tag);
    const body = shape.bodies[index];
    if (body ? !value : value && value.type !== "null")
      refuse(body ? `{ ${quote(tag.value)}: value }` : quote(tag.value), node);
    at = tape.index(at, index);
    if (body) inside([tag.value], body, value);
  }

  function write(shape: Shape, node: Node | undefined): void {
    switch (shape.kind) {
      case "unit":
      case "bool":
      case "char":
      case "string":
      case "transform": {
        if (shape.kind === "transform" && shape.inner.kind === "number" && node?.type !== "string") {
          number(shape.inner, node);
          break;
        }
        const type = shape.kind === "unit" ? "null" : shape.kind === "bool" ? "boolean" : "string";
        if (node?.type !== type) refuse(type === "string" ? "a string" : describeValue(shape), node);
        at = flattenerOf(shape)(tape, at, node.value);
        break;
      }
      case "number":
        number(shape, node);
        break;
      case "bytes": {
        const bytes = itemsOf(node).map((item) =>
          /^\d+$/.test(sourceOf(item)) && item.value < 256 ? item.value : refuse("bytes from 0 to 255", item),
        );
        at = flattenerOf(shape)(tape, at, Uint8Array.from(bytes));
        break;
      }
      case "option": {
        const isSome = !!node && node.type !== "null";
        tape.view.setUint8(at, Number(isSome));
        at = tape.fit(at + 1);
        const [only, more] = shape.boxed && node?.type === "object" ? entriesOf(node) : [];
        if (isSome) write(shape.inner, only?.[0].value === "some" && !more ? only[1] : node);
        break;
      }
      case "list": {
        const items = itemsOf(node, shape.length);
        tape.admit(shape, items.length, shape.item.empty);
        if (shape.length === undefined) at = tape.index(at, items.length);
        for (const [index, item] of items.entries()) inside([index], shape.item, item);
        break;
      }
      case "tuple":
        for (const [index, item] of itemsOf(node, shape.items.length).entries())
          inside([index], shape.items[index], item);
        break;
      case "record":
        record(shape, node);
        break;
      case "map":
        map(shape, node);
        break;
      case "enum":
        variant(shape, node);
        break;
      case "recur":
        if (--tape.levelsLeft < 0) throw new Fault(Status.TooDeep, exceeded(tape.limits, "maxDepth"));
        write(shape.target, node);
        tape.levelsLeft++;
        break;
      default:
        shape satisfies never;
    }
  }

  write(root, tree);
  return at;
}

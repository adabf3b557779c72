// From a JSON syntax tree to a tape without a schema: the inverse of `any-printer.ts`.

import type { Node } from "jsonc-parser";
import { Tag } from "../../assembly/engine/msgpack/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Path } from "../../bindings/errors.js";
import { enter, putTag } from "../../bindings/msgpack/any-flattener.js";
import { Ext, Timestamp } from "../../bindings/msgpack/values.js";
import { Fault, within } from "../../bindings/tape/fault.js";
import type { Flattener, TapeWriter } from "../../bindings/tape/writer.js";
import { quote } from "../../bindings/wording.js";
import { SPELLINGS } from "./any-printer.js";
import { storeFloat } from "./floats.js";
import type { Parsed } from "./parser.js";

/** `flatten` writes a JavaScript value, and does so here for all that one holds exactly. */
export function flattenAnyJson(flatten: Flattener, tape: TapeWriter, start: number, { tree, text }: Parsed): number {
  let at = start;

  const sourceOf = (node: Node): string => text.slice(node.offset, node.offset + node.length);
  const isInteger = (node: Node): boolean => node.type === "number" && /^(?!-0$)-?\d{1,40}$/.test(sourceOf(node));

  function refuse(expected: string, node: Node): never {
    throw new Fault(Status.BadValue, `expected ${expected}, found ${quote(sourceOf(node))}`);
  }

  function leaf(value: unknown): void {
    at = flatten(tape, at, value);
  }

  function float(node: Node, expected: string): void {
    const isSpelt = node.type === "string";
    at = putTag(tape, at, Tag.Float64);
    if (!storeFloat(tape.view, at, 8, isSpelt ? node.value : sourceOf(node), isSpelt)) refuse(expected, node);
    at = tape.fit(at + 8);
  }

  function pairOf(node: Node, expected: string): Node[] {
    return node.type === "array" && node.children?.length === 2 ? node.children : refuse(expected, node);
  }

  function bytesOf(node: Node): Uint8Array {
    const bytes = node.type === "string" ? Buffer.from(node.value, "base64") : undefined;
    return bytes && bytes.toString("base64") === node.value ? bytes : refuse("base64", node);
  }

  function container(tag: Tag.Array | Tag.Map, entries: Node[][]): void {
    at = enter(tape, at, tag, entries.length);
    for (const [index, entry] of entries.entries()) {
      const steps: Path = [tag === Tag.Map && entry[0].type === "string" ? entry[0].value : index];
      try {
        entry.forEach(write);
      } catch (thrown) {
        throw within(thrown, steps);
      }
    }
    tape.levelsLeft++;
  }

  function spelt(name: string, node: Node): void {
    if (name === "$bin") {
      leaf(bytesOf(node));
    } else if (name === "$float") {
      const expected = '"NaN", "Infinity" or "-Infinity"';
      float(node.type === "string" ? node : refuse(expected, node), expected);
    } else if (name === "$map") {
      const pairs = node.type === "array" ? (node.children ?? []) : refuse("a list of pairs", node);
      container(
        Tag.Map,
        pairs.map((pair) => pairOf(pair, "[key, value]")),
      );
    } else if (name === "$ext") {
      const [type, data] = pairOf(node, '[type, "base64"]');
      leaf(new Ext(type.value, bytesOf(data)));
    } else {
      const [seconds, nanoseconds] = pairOf(node, "[seconds, nanoseconds]");
      leaf(
        new Timestamp(
          isInteger(seconds) ? BigInt(sourceOf(seconds)) : refuse("whole seconds", seconds),
          nanoseconds.value,
        ),
      );
    }
  }

  function write(node: Node): void {
    const children = node.children ?? [];
    if (node.type === "array") {
      container(
        Tag.Array,
        children.map((item) => [item]),
      );
    } else if (node.type === "object") {
      const entries = children.map((property) => property.children ?? []);
      if (entries.length === 1 && SPELLINGS.includes(entries[0][0].value)) spelt(entries[0][0].value, entries[0][1]);
      else container(Tag.Map, entries);
    } else if (node.type !== "number") {
      leaf(node.value);
    } else if (/[.e]|^-0$/i.test(sourceOf(node))) {
      float(node, "a number that fits f64");
    } else {
      leaf(isInteger(node) ? BigInt(sourceOf(node)) : refuse("an integer that fits i64 or u64", node));
    }
  }

  write(tree);
  return at;
}

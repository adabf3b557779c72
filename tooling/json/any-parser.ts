// From JSON text to a tape without a schema: the inverse of `any-printer.ts`.

import { Tag } from "../../assembly/engine/self-describing/abi.js";
import { Status } from "../../assembly/wire/status.js";
import { enterTag } from "../../bindings/cbor/tags.js";
import type { Path } from "../../bindings/errors.js";
import type { Shape } from "../../bindings/schema/shape.js";
import { enter, putTag } from "../../bindings/self-describing/any-flattener.js";
import { formatOf } from "../../bindings/self-describing/plans.js";
import { Ext, Simple, Timestamp } from "../../bindings/self-describing/values.js";
import { Fault, within } from "../../bindings/tape/fault.js";
import type { Flattener, TapeWriter } from "../../bindings/tape/writer.js";
import { quote } from "../../bindings/wording.js";
import type { JsonNode } from "../input/json-tree.js";
import { specialKeysOf } from "./any-printer.js";
import { fromBase64 } from "./base64.js";
import { storeFloat } from "./floats.js";

/** `flatten` writes a JavaScript value. It is used for each leaf that such a value holds exactly. */
export function flattenAnyJson(
  any: Shape,
  flatten: Flattener,
  tape: TapeWriter,
  start: number,
  tree: JsonNode,
): number {
  let at = start;

  const digits = formatOf(any).hasTags ? /^(?!-0$)-?\d+$/ : /^(?!-0$)-?\d{1,40}$/;
  const isInteger = (node: JsonNode): boolean => node.type === "number" && digits.test(node.source);

  function refuse(expected: string, node: JsonNode): never {
    throw new Fault(Status.BadValue, `expected ${expected}, found ${quote(node.source)}`);
  }

  function leaf(value: unknown): void {
    at = flatten(tape, at, value);
  }

  function float(node: JsonNode, expected: string): void {
    const isQuoted = node.type === "string";
    at = putTag(tape, at, Tag.Float64);
    if (!storeFloat(tape.view, at, 8, isQuoted ? (node.value as string) : node.source, isQuoted))
      refuse(expected, node);
    at = tape.fit(at + 8);
  }

  function pairOf(node: JsonNode, expected: string): JsonNode[] {
    return node.type === "array" && node.count === 2 ? [...node.items()] : refuse(expected, node);
  }

  function bytesOf(node: JsonNode): Uint8Array {
    return (node.type === "string" && fromBase64(node.value as string)) || refuse("base64", node);
  }

  function container(tag: Tag.Array | Tag.Map, count: number, entries: Iterable<JsonNode | JsonNode[]>): void {
    at = enter(tape, at, tag, count);
    let index = 0;
    for (const each of entries) {
      const entry = Array.isArray(each) ? each : [each];
      const steps: Path = [tag === Tag.Map && entry[0].type === "string" ? (entry[0].value as string) : index];
      index++;
      try {
        entry.forEach(write);
      } catch (thrown) {
        throw within(thrown, steps);
      }
    }
    tape.levelsLeft++;
  }

  function special(name: string, node: JsonNode): void {
    if (name === "$bin") {
      leaf(bytesOf(node));
    } else if (name === "$float") {
      const expected = '"NaN", "Infinity" or "-Infinity"';
      float(node.type === "string" ? node : refuse(expected, node), expected);
    } else if (name === "$map") {
      const pairs = node.type === "array" ? [...node.items()] : refuse("a list of pairs", node);
      container(
        Tag.Map,
        pairs.length,
        pairs.map((pair) => pairOf(pair, "[key, value]")),
      );
    } else if (name === "$simple") {
      leaf(new Simple(node.value as number));
    } else if (name === "$tag") {
      if (!formatOf(any).hasTags) refuse(`a value that ${formatOf(any).title} holds, which has no tags`, node);
      const [tag, content] = pairOf(node, "[number, value]");
      at = enterTag(tape, at, isInteger(tag) ? BigInt(tag.source) : refuse("a tag's number", tag));
      write(content);
      tape.levelsLeft++;
    } else if (name === "$ext") {
      const [type, data] = pairOf(node, '[type, "base64"]');
      leaf(new Ext(type.value as number, bytesOf(data)));
    } else {
      const [seconds, nanoseconds] = pairOf(node, "[seconds, nanoseconds]");
      leaf(
        new Timestamp(
          isInteger(seconds) ? BigInt(seconds.source) : refuse("whole seconds", seconds),
          nanoseconds.value as number,
        ),
      );
    }
  }

  function write(node: JsonNode): void {
    if (node.type === "array") {
      container(Tag.Array, node.count, node.items());
    } else if (node.type === "object") {
      const { count, first } = node;
      if (count === 1 && specialKeysOf(any).includes(first?.value as string))
        special(first?.value as string, first?.next as JsonNode);
      else container(Tag.Map, count, node.entries());
    } else if (node.type !== "number") {
      leaf(node.value);
    } else if (/[.e]|^-0$/i.test(node.source)) {
      float(node, "a number that fits f64");
    } else {
      leaf(isInteger(node) ? BigInt(node.source) : refuse("an integer that fits i64 or u64", node));
    }
  }

  write(tree);
  return at;
}

// From JSON text straight to the tape: the inverse of `printer.ts`.

import { Status } from "../../assembly/wire/status.js";
import { flattenerOf } from "../../bindings/compile/index.js";
import { type Struct, withDefault } from "../../bindings/engine/defaults.js";
import type { Path } from "../../bindings/errors.js";
import { exceeded } from "../../bindings/limits.js";
import { describeValue } from "../../bindings/schema/describe.js";
import type { Shape, ShapeOf } from "../../bindings/schema/shape.js";
import { checkTagged } from "../../bindings/schema/tagged.js";
import { putTimestamp } from "../../bindings/self-describing/any-flattener.js";
import type { Timestamp } from "../../bindings/self-describing/values.js";
import { Fault, faultOf, within } from "../../bindings/tape/fault.js";
import type { TapeWriter } from "../../bindings/tape/writer.js";
import { quote, showNames } from "../../bindings/wording.js";
import type { JsonNode } from "../input/json-tree.js";
import { flattenAnyJson } from "./any-parser.js";
import { arrayOf, checkOnlyKeys, entryOf, type MaybeNode, objectOf, refuse, repeatedKey } from "./expect.js";
import { storeFloat } from "./floats.js";
import { keyStyle, memberIndex, unquoted } from "./keys.js";
import { parseTime } from "./times.js";

/** `tags` are the keys in its object that belong to the enums around it. */
type Part = [steps: Path, shape: Shape, node: MaybeNode, tags?: string[]];

/** Writes a container, and yields each part that is to be written in its turn. Deep input then cannot overflow the stack. */
type Parts = Generator<Part, void>;

/** With `takesOther`, an unknown variant is its enum's `other`. Without, it is taken for a typing mistake. */
export function flattenJson(root: Shape, tape: TapeWriter, start: number, tree: JsonNode, takesOther: boolean): number {
  const writer = new PartWriter(tape, start, takesOther);
  // Each open container, and the way from it to the part that is being written.
  const open = [writer.write(root, tree)].filter((parts) => parts !== undefined);
  const path: Path[] = [];
  try {
    while (open.length) {
      path.length = open.length - 1;
      const { value: part } = open[open.length - 1].next();
      if (part) path.push(part[0]);
      else open.pop();
      const inner = part && writer.write(part[1], part[2], part[3]);
      if (inner) open.push(inner);
    }
  } catch (thrown) {
    throw within(thrown, path.flat());
  }
  return writer.at;
}

class PartWriter {
  constructor(
    private readonly tape: TapeWriter,
    public at: number,
    private readonly takesOther: boolean,
  ) {}

  /** Writes a leaf at once. For a container it returns the generator, which the caller must run. */
  write(shape: Shape, node: MaybeNode, tags?: string[]): Parts | undefined {
    if (tags && shape.kind === "unit") return void checkOnlyKeys(objectOf(node), tags);
    switch (shape.kind) {
      case "unit":
      case "bool":
      case "char":
      case "string":
      case "transform": {
        if (shape.kind === "transform" && shape.inner.kind === "number" && node?.type !== "string")
          return this.write(shape.inner, node);
        const type = shape.kind === "unit" ? "null" : shape.kind === "bool" ? "boolean" : "string";
        if (node?.type !== type) refuse(type === "string" ? "a string" : describeValue(shape), node);
        this.at = flattenerOf(shape)(this.tape, this.at, node.value);
        return undefined;
      }
      case "number":
        return void this.#number(shape, node);
      case "bytes":
        return void this.#bytes(shape, node);
      case "any":
        return void this.#any(shape, node);
      case "option": {
        const isSome = !!node && node.type !== "null";
        this.tape.view.setUint8(this.at, Number(isSome));
        this.at = this.tape.fit(this.at + 1);
        const isWrapped = shape.boxed && node?.type === "object" && node.first?.value === "some" && node.count === 1;
        return isSome ? this.write(shape.inner, isWrapped ? node.first?.next : node) : undefined;
      }
      case "list":
      case "tuple":
        return this.#list(shape, node);
      case "record":
        return this.#record(shape, node, tags);
      case "map":
        return this.#map(shape, node);
      case "enum":
        return shape.tag === undefined ? this.#variant(shape, node) : this.#tagged(shape, node, tags);
      case "recur":
        return this.#recur(shape, node, tags);
    }
  }

  #number(shape: ShapeOf<"number">, node: MaybeNode): void {
    const { float, size, wide, name } = shape.type;
    const isNumber = node?.type === "number";
    if (float) {
      const spelling = isNumber ? node.source : node?.type === "string" && node.value;
      if (typeof spelling !== "string" || !storeFloat(this.tape.view, this.at, size, spelling, !isNumber)) {
        refuse(`a number that fits ${name}, or "NaN", "Infinity" or "-Infinity"`, node);
      }
      this.at = this.tape.fit(this.at + size);
      return;
    }
    const digits = isNumber && /^(-?\d{1,40})(\.0+)?$/.exec(node.source);
    const expected = (): string => describeValue(shape).replace(/a (bigint or )?safe/, "an");
    if (!digits) refuse(expected(), node);
    try {
      this.at = flattenerOf(shape)(this.tape, this.at, wide ? BigInt(digits[1]) : Number(digits[1]));
    } catch (fault) {
      if (fault instanceof Fault && fault.status === Status.BadValue) refuse(expected(), node);
      throw fault;
    }
  }

  #bytes(shape: ShapeOf<"bytes">, node: MaybeNode): void {
    const array = arrayOf(node);
    const [{ tape }, { count }] = [this, array];
    tape.admit(shape, count, false);
    let next = tape.index(this.at, count);
    this.at = tape.fit(next + count);
    for (let item = array.first; item; item = item.next) {
      const byte = item.natural;
      tape.view.setUint8(next++, byte < 256 ? byte : refuse("bytes from 0 to 255", item));
    }
  }

  *#list(shape: ShapeOf<"list" | "tuple">, node: MaybeNode): Parts {
    const isShort = shape.kind === "tuple" && !!shape.attributes && arrayOf(node).count < shape.items.length;
    const array = arrayOf(node, isShort ? undefined : shape.kind === "tuple" ? shape.items.length : shape.length);
    if (shape.kind === "list") {
      const { count } = array;
      this.tape.admit(shape, count, shape.item.empty);
      if (shape.length === undefined) this.at = this.tape.index(this.at, count);
    }
    for (let [item, index] = [array.first, 0]; item; item = item.next, index++) {
      yield [[index], shape.kind === "list" ? shape.item : shape.items[index], item];
    }
    if (isShort)
      for (let index = array.count; index < shape.items.length; index++) yield* this.#missing(shape, index, index);
  }

  #any(shape: ShapeOf<"any">, node: MaybeNode): void {
    if (shape.isTime && !(node?.type === "object" && node.count === 1 && node.first?.value === "$timestamp")) {
      const time = node?.type === "string" && parseTime(node.value as string);
      this.at = putTimestamp(this.tape, this.at, time || refuse('a time such as "2024-05-01T12:00:00Z"', node));
      return;
    }
    if (!node) refuse(describeValue(shape), node);
    this.at = flattenAnyJson(
      shape,
      shape.isTime ? (tape, at, time) => putTimestamp(tape, at, time as Timestamp) : flattenerOf(shape),
      this.tape,
      this.at,
      node,
    );
  }

  *#record(shape: ShapeOf<"record">, node: MaybeNode, tags: string[] | undefined): Parts {
    const { names, items } = shape;
    const fields: MaybeNode[] = [];
    for (const [key, value] of objectOf(node).entries()) {
      const name = key.value as string;
      if (tags?.includes(name)) continue;
      const index = memberIndex(shape, name);
      // A misspelt optional field would otherwise be sent as None.
      if (index === undefined) {
        const known = names.length ? `its fields are ${showNames(names)}` : "it has none";
        throw new Fault(Status.BadValue, `expected only the struct's fields, found ${quote(name)}; ${known}`);
      }
      if (fields[index]) throw repeatedKey(name);
      fields[index] = value;
    }
    for (const [index, name] of names.entries()) {
      if (fields[index]) yield [[name], items[index], fields[index]];
      else yield* this.#missing(shape, index, name);
    }
  }

  *#missing(struct: Struct, index: number, step: string | number): Parts {
    const { required } = struct.attributes?.[index] ?? {};
    if (required) {
      const reason = `expected this field, found nothing${required === true ? "" : `; ${required}`}`;
      throw within(new Fault(Status.BadValue, reason), [step]);
    }
    const end = withDefault(struct, index, (shape, value) => {
      try {
        return flattenerOf(shape)(this.tape, this.at, value);
      } catch (thrown) {
        throw faultOf(thrown).toError();
      }
    });
    if (end === undefined) yield [[step], struct.items[index], undefined];
    else this.at = end;
  }

  *#map(shape: ShapeOf<"map">, node: MaybeNode): Parts {
    const style = keyStyle(shape.key);
    const whole = style === "pairs" ? arrayOf(node) : objectOf(node);
    const { count } = whole;
    this.tape.admit(shape, count, shape.key.empty && shape.value.empty);
    this.at = this.tape.index(this.at, count);
    let index = 0;
    for (const entry of style === "pairs" ? whole.items() : whole.entries()) {
      const [key, value] = Array.isArray(entry) ? entry : arrayOf(entry, 2).items();
      yield [[index, "key"], shape.key, style === "quoted" ? unquoted(key) : key];
      yield [style === "pairs" ? [index, "value"] : [key.value as string], shape.value, value];
      index++;
    }
  }

  *#variant(shape: ShapeOf<"enum">, node: MaybeNode): Parts {
    const names = (): string => describeValue({ ...shape, view: "name" });
    if (node?.type !== "string" && node?.type !== "object")
      refuse(`${names()}, or an object with one of them as its key`, node);
    if (node.type === "object" && node.count !== 1) refuse("an object with one key, the variant's name", node);
    const tag = node.type === "string" ? node : (node.first as JsonNode);
    const [index, value] = [this.#variantIndex(shape, tag), tag === node ? undefined : tag.next];
    const [name, body] = [shape.names[index], shape.bodies[index]];
    if (body ? !value : value && value.type !== "null") refuse(body ? `{ ${quote(name)}: value }` : quote(name), node);
    if (body) yield [[name], body, value];
  }

  *#tagged(shape: ShapeOf<"enum">, node: MaybeNode, outer: string[] = []): Parts {
    checkTagged(shape);
    const { tag = "", content } = shape;
    const object = objectOf(node);
    const index = this.#variantIndex(shape, entryOf(object, tag) ?? refuse(`the tag ${quote(tag)}`, undefined));
    const [name, body, tags] = [shape.names[index], shape.bodies[index], [...outer, tag]];
    if (content === undefined) {
      if (body) yield [[name], body, object, tags];
      else if (index !== shape.other) checkOnlyKeys(object, tags);
      return;
    }
    checkOnlyKeys(object, [...tags, content]);
    const value = entryOf(object, content);
    if (body) yield [[name], body, value];
    else if (value && value.type !== "null") refuse(`no ${quote(content)} for ${quote(name)}`, value);
  }

  /** Writes the index of the variant that a string names, and returns it. */
  #variantIndex(shape: ShapeOf<"enum">, name: JsonNode): number {
    const index =
      name.type === "string"
        ? (memberIndex(shape, name.value) ?? (this.takesOther ? shape.other : undefined))
        : undefined;
    if (index === undefined) refuse(describeValue({ ...shape, view: "name" }), name);
    this.at = this.tape.index(this.at, index);
    return index;
  }

  *#recur({ target }: ShapeOf<"recur">, node: MaybeNode, tags: string[] | undefined): Parts {
    if (--this.tape.levelsLeft < 0) throw new Fault(Status.TooDeep, exceeded(this.tape.limits, "maxDepth"));
    yield [[], target, node, tags];
    this.tape.levelsLeft++;
  }
}

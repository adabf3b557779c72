// The words and the path for what the engine of a self-describing format refuses.

import { Cause, Register } from "../../assembly/engine/abi.js";
import { Culprit, Frame, Problem, Tag } from "../../assembly/engine/self-describing/abi.js";
import { Kind } from "../../assembly/wire/kind.js";
import { Status } from "../../assembly/wire/status.js";
import { unexpectedBytes } from "../engine/explain.js";
import type { Finding } from "../engine/locate.js";
import type { Path } from "../errors.js";
import { exceeded, type Limits } from "../limits.js";
import { describeValue } from "../schema/describe.js";
import type { Shape, ShapeOf } from "../schema/shape.js";
import type { TapeReader } from "../tape/reader.js";
import { plural, quote } from "../wording.js";
import type { Format } from "./format.js";

export function reasonFor(finding: Finding, tape: TapeReader, format: Format, limits: Limits): string | undefined {
  const { status, shape, whyRequired } = finding;
  if (!shape && tape.register(Register.Cause) !== Cause.Unmarked) return undefined;
  const expected = shape ? describeType(shape) : "a value";
  // Fields that come out of order are skipped before they are read, and then have no marks of their own.
  const missing = shape?.kind === "record" ? "a struct, or a part of one" : expected;
  const problem: Problem = tape.register(Register.Found);
  const isBad = status === Status.BadEncoding || status === Status.BadValue;
  if (isBad && problem === Problem.BadTimestamp) return `expected ${format.timeForm}, found another`;

  switch (status) {
    case Status.UnexpectedEnd:
      return `expected ${missing}, found the end of the input`;
    case Status.BadEncoding:
      if (problem === Problem.UnknownString) return "expected a reference to a string that has come, found another";
      return `${unexpectedBytes(tape, missing)}, ${format.malformed}`;
    case Status.BadChar:
      return "expected a string of one character, found another";
    case Status.BadEnum:
      return `expected ${describeVariants(shape as ShapeOf<"enum">)}, found ${describeCulprit(tape)}`;
    case Status.BadValue:
      if (problem === Problem.MissingField)
        return `expected ${expected}, found no such field${whyRequired ? `; ${whyRequired}` : ""}`;
      return reasonOf(problem, expected, () => describeCulprit(tape));
    case Status.TooLarge:
      return `${exceeded(limits, "maxBytes")}, once its repeated strings and missing fields are filled in`;
    default:
      return undefined;
  }
}

function reasonOf(problem: Problem, expected: string, found: () => string): string {
  switch (problem) {
    case Problem.MissingTag:
      return `expected ${expected}, found no such tag`;
    case Problem.ShortArray:
      return `expected all the struct's fields, found ${found()}, which does not show which were left out; have the sender write structs as maps`;
    case Problem.UnknownField:
      return `expected only the struct's fields, found ${found()}`;
    case Problem.RepeatedField:
      return `expected each field once, found ${found()} twice`;
    case Problem.VariantForm:
      return `expected a unit variant alone, or any other as the key of its value, found ${found()}`;
    case Problem.TagContent:
      return "expected bytes directly under a bignum's tag, or text or a number under a time's, found another value";
    case Problem.NotADate:
      return 'expected a time that a Date holds, found one beyond; timestamps: "exact" reads it';
    default:
      return `expected ${expected}, found ${found()}`;
  }
}

function describeType(shape: Shape): string {
  switch (shape.kind) {
    case "unit":
      return "nil";
    case "number":
      if (shape.order) return `${shape.type.name} as an array of ${plural(shape.type.size, "byte")}, or as a number`;
      return shape.safe ? "an integer that a number holds safely" : `a number that fits ${shape.type.name} exactly`;
    case "bytes":
      return "bytes";
    case "record":
      return `a map, or an array of ${plural(shape.names.length, "field")}`;
    case "map":
      return "a map";
    case "enum":
      if (shape.tag === undefined) return describeVariants(shape);
      return `a map or an array with the tag ${quote(shape.tag)}, for ${describeVariants(shape)}`;
    case "any":
      return shape.isTime ? "a time" : "a value";
    default:
      return describeValue(shape);
  }
}

function describeVariants(shape: ShapeOf<"enum">): string {
  return `a variant among ${describeValue({ ...shape, view: "name" })}`;
}

/** The most of a string that is decoded to be shown. */
const SHOWN_BYTES = 256;

function describeCulprit(tape: TapeReader): string {
  const { view } = tape;
  const slot = Register.Stack + Culprit.Argument;
  const argument = view.getBigUint64(slot, true);
  const kind: Kind = view.getInt32(Register.Stack + Culprit.Kind, true);
  const body = view.getInt32(Register.Stack + Culprit.Body, true);
  const count = Number(argument);
  switch (kind) {
    case Kind.Nil:
      return "nil";
    case Kind.Bool:
      return `${count === 1}`;
    case Kind.Unsigned:
      return `${argument}`;
    case Kind.Negative:
      return `${BigInt.asIntN(64, argument)}`;
    case Kind.Float32:
      return `${view.getFloat32(slot, true)}`;
    case Kind.Float64:
      return `${view.getFloat64(slot, true)}`;
    case Kind.String:
      // Only a name's bytes are known to have come, and the words must not depend on how much input has.
      return body
        ? quote(new TextDecoder().decode(tape.memory.subarray(body, body + Math.min(count, SHOWN_BYTES))))
        : "a string";
    case Kind.Bytes:
      return plural(count, "byte");
    case Kind.Array:
      return `an array of ${count}`;
    case Kind.Map:
      return `a map of ${count}`;
    case Kind.Huge:
      return `${~argument}`;
    case Kind.Simple:
      return `the simple value ${count}`;
    case Kind.Tag:
      return "a bignum of more than 64 bits";
    default:
      return "an extension";
  }
}

/** Without a schema, the way through the containers that were open. */
export function pathIn(tape: TapeReader): Path | undefined {
  if (tape.register(Register.Cause) !== Cause.Unmarked) return undefined;
  const word = (at: number): number => tape.view.getInt32(at, true);
  const frames: number[] = [];
  for (let frame = tape.register(Register.Count); frame; frame = word(frame + Frame.Parent)) frames.push(frame);
  return frames.reverse().flatMap((frame) => {
    const [slot, left, key] = [Frame.Slot, Frame.Left, Frame.Key].map((field) => word(frame + field));
    if (tape.memory[slot] === Tag.Tagged) return [];
    if (tape.memory[slot] === Tag.Array) return [word(slot + 1) - left];
    const index = word(slot + 1) - Math.ceil(left / 2);
    if (left % 2 === 0) return [index, "key"];
    const tag: Tag = tape.memory[key];
    return tag === Tag.String ? [tape.stringAt(key + 1)] : tag === Tag.Int ? [word(key + 1)] : [index, "value"];
  });
}

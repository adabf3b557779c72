import { Register } from "../../assembly/engine/abi.js";
import { Status } from "../../assembly/wire/status.js";
import type { Engines } from "../engine/engines.js";
import { unexpectedBytes } from "../engine/explain.js";
import type { Finding } from "../engine/locate.js";
import type { ShapeOf } from "../schema/shape.js";
import type { TapeReader } from "../tape/reader.js";
import { plural } from "../wording.js";
import { varintSize } from "./max-size.js";

export function reasonFor(
  { status, shape, whyRequired }: Finding,
  tape: TapeReader,
  engines: Engines,
): string | undefined {
  if (!shape) return undefined;
  const found = tape.register(Register.Found) >>> 0;
  const name = shape.kind === "number" ? shape.type.name : shape.kind === "list" ? "seq" : shape.kind;
  const bits = shape.kind === "number" ? 8 * shape.type.size : shape.kind === "enum" ? 32 : 64;

  switch (status) {
    case Status.UnexpectedEnd:
      return `expected ${name}${found ? ` of ${plural(found, "byte")}` : ""}, found the end of the input${whyRequired ? `; ${whyRequired}` : ""}`;
    case Status.BadVarint:
      return unexpectedBytes(tape, `a varint that fits ${name}`, varintSize(engines, bits));
    case Status.BadBool:
    case Status.BadOption:
      return unexpectedBytes(tape, "00 or 01");
    case Status.BadChar:
      return unexpectedBytes(tape, "the length and UTF-8 of one character");
    case Status.BadEnum:
      return `expected a variant index below ${(shape as ShapeOf<"enum">).names.length}, found ${found}`;
    default:
      return undefined;
  }
}

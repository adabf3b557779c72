// From JavaScript values to the tape, by closures. These define what is accepted: compiled code
// does the same faster, and comes here for the kinds that it leaves alone.
//
// Each property is read once for a tape, so a getter cannot pass a check and then give something else.

import { Status } from "../../assembly/wire/status.js";
import { isUint8Array } from "../bytes.js";
import { exceeded } from "../limits.js";
import { rangeOf } from "../schema/numbers.js";
import type { Shape, ShapeOf } from "../schema/shape.js";
import { columnsFlattener } from "./columns.js";
import { Fault, mismatch, within } from "./fault.js";
import { mapFlattener } from "./map.js";
import { isInherited, ownField } from "./properties.js";
import { isWellFormed } from "./text.js";
import { transformFlattener } from "./transform.js";
import { typedFlattener } from "./typed.js";
import type { Flattener, TapeWriter } from "./writer.js";

/** `part` gives the flattener of a shape inside this one. */
export function closureFlattener(shape: Shape, part: (shape: Shape) => Flattener): Flattener {
  switch (shape.kind) {
    case "unit":
      return (_, at, value) => {
        if (value !== null) throw mismatch(shape, value);
        return at;
      };
    case "bool":
      return (tape, at, value) => {
        if (typeof value !== "boolean") throw mismatch(shape, value);
        return flag(tape, at, value);
      };
    case "char":
      return (tape, at, value) => {
        const scalar = typeof value === "string" ? (value.codePointAt(0) ?? 0) : 0;
        if (value !== String.fromCodePoint(scalar) || !isWellFormed(value)) throw mismatch(shape, value);
        return tape.index(at, scalar);
      };
    case "number":
      return shape.type.wide ? wideInteger(shape) : number(shape);
    case "string":
      return (tape, at, value) => {
        if (typeof value !== "string") throw mismatch(shape, value);
        return tape.string(at, value, shape);
      };
    case "bytes":
      return (tape, at, value) => {
        if (!isUint8Array(value)) throw mismatch(shape, value);
        tape.admit(shape, value.length, false);
        return tape.raw(tape.index(at, value.length), value);
      };
    case "option": {
      const inner = part(shape.inner);
      return (tape, at, value) => {
        if (value === null || value === undefined) return flag(tape, at, false);
        if (shape.boxed && !(isObject(value) && "some" in value)) throw mismatch(shape, value);
        return inner(tape, flag(tape, at, true), shape.boxed ? (value as { some: unknown }).some : value);
      };
    }
    case "list":
      if (shape.view === "columns") return columnsFlattener(shape, part);
      return shape.view === "typed" ? typedFlattener(shape) : list(shape, part(shape.item));
    case "tuple":
    case "record":
      return members(shape, shape.items.map(part));
    case "enum":
      return variant(
        shape,
        shape.bodies.map((body) => body && part(body)),
      );
    case "map":
      return mapFlattener(shape, part(shape.key), part(shape.value));
    case "any":
      // Its format has supplied one.
      return part(shape);
    case "transform":
      return transformFlattener(shape, part(shape.inner));
    case "recur": {
      let target: Flattener | undefined;
      return (tape, at, value) => {
        if (--tape.levelsLeft < 0) throw new Fault(Status.TooDeep, `${exceeded(tape.limits, "maxDepth")}, or a cycle`);
        target ??= part(shape.target);
        const end = target(tape, at, value);
        tape.levelsLeft++;
        return end;
      };
    }
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function flag(tape: TapeWriter, at: number, value: boolean): number {
  tape.view.setUint8(at, value ? 1 : 0);
  return tape.fit(at + 1);
}

function number(shape: ShapeOf<"number">): Flattener {
  const { size, float } = shape.type;
  const [least, most] = rangeOf(shape.type).map(Number);
  return (tape, at, value) => {
    if (typeof value !== "number" || !(float || (Number.isInteger(value) && value >= least && value <= most))) {
      throw mismatch(shape, value);
    }
    // Slots are little-endian, so the bytes past a narrow one are simply overwritten by the next.
    if (!float) tape.view.setInt32(at, value, true);
    else if (size === 4) tape.view.setFloat32(at, value, true);
    else tape.view.setFloat64(at, value, true);
    return tape.fit(at + size);
  };
}

function wideInteger(shape: ShapeOf<"number">): Flattener {
  const { size, signed } = shape.type;
  const [least, most] = rangeOf(shape.type);
  return (tape, at, value) => {
    const { view } = tape;
    if (typeof value === "number" && Number.isSafeInteger(value) && (signed || value >= 0)) {
      view.setInt32(at, value, true);
      view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
      if (size === 16) view.setBigInt64(at + 8, value < 0 ? -1n : 0n, true);
    } else if (typeof value === "bigint" && !shape.safe && value >= least && value <= most) {
      view.setBigInt64(at, value, true);
      if (size === 16) view.setBigInt64(at + 8, value >> 64n, true);
    } else {
      throw mismatch(shape, value);
    }
    return tape.fit(at + size);
  };
}

function list(shape: ShapeOf<"list">, item: Flattener): Flattener {
  return (tape, start, value) => {
    const length = Array.isArray(value) ? value.length : -1;
    if (length < 0 || length !== (shape.length ?? length)) throw mismatch(shape, value);
    tape.admit(shape, length, shape.item.empty);
    let at = shape.length === undefined ? tape.index(start, length) : start;
    let step = 0;
    try {
      for (; step < length; step++) at = item(tape, at, (value as unknown[])[step]);
    } catch (thrown) {
      throw within(thrown, [step]);
    }
    return at;
  };
}

function members(shape: ShapeOf<"tuple" | "record">, parts: Flattener[]): Flattener {
  const keys = shape.kind === "record" ? shape.names : parts.map((_, position) => position);
  const inherited = keys.map((key) => isInherited(String(key)));
  return (tape, start, value) => {
    const fits = shape.kind === "record" ? isObject(value) : Array.isArray(value) && value.length === parts.length;
    if (!fits) throw mismatch(shape, value);
    const object = value as Record<string, unknown>;
    let at = start;
    let step = 0;
    try {
      for (; step < parts.length; step++) {
        const key = keys[step];
        at = parts[step](tape, at, inherited[step] ? ownField(object, key as string) : object[key]);
      }
    } catch (thrown) {
      throw within(thrown, [keys[step]]);
    }
    return at;
  };
}

function variant(shape: ShapeOf<"enum">, bodies: (Flattener | undefined)[]): Flattener {
  const indices = new Map<unknown, number>(shape.names.map((name, position) => [name, position]));
  return (tape, start, value) => {
    if (!shape.view && !isObject(value)) throw mismatch(shape, value);
    const tagged = value as { tag: unknown; value: unknown };
    const tag = shape.view ? value : tagged.tag;
    const position = indices.get(tag);
    if (position === undefined) throw mismatch(shape, tag);
    const at = tape.index(start, position);
    const body = bodies[position];
    try {
      return body ? body(tape, at, tagged.value) : at;
    } catch (thrown) {
      throw within(thrown, [shape.names[position]]);
    }
  };
}

// Reads the commonest values with no parts. A closure for each would cost a call that V8 cannot inline, which is
// more than the reading does, so records and lists come here with a number that says what to read.

import type { Shape } from "../schema/shape.js";
import type { TapeReader } from "./reader.js";

const enum Scalar {
  /** Any other shape. */
  None,
  Bool,
  String,
  Uint8,
  Int8,
  Uint16,
  Int16,
  Uint32,
  Int32,
  Float32,
  Float64,
}

/** By the stem of a number type. */
const NUMBERS: Record<string, Scalar> = {
  Uint8: Scalar.Uint8,
  Int8: Scalar.Int8,
  Uint16: Scalar.Uint16,
  Int16: Scalar.Int16,
  Uint32: Scalar.Uint32,
  Int32: Scalar.Int32,
  Float32: Scalar.Float32,
  Float64: Scalar.Float64,
};

export function scalarOf(shape: Shape): Scalar {
  if (shape.kind === "number") return NUMBERS[shape.type.stem] ?? Scalar.None;
  return shape.kind === "bool" ? Scalar.Bool : shape.kind === "string" ? Scalar.String : Scalar.None;
}

export function readScalar(tape: TapeReader, scalar: Scalar): unknown {
  const { view, at } = tape;
  switch (scalar) {
    case Scalar.Bool:
      tape.at = at + 1;
      return view.getUint8(at) === 1;
    case Scalar.String:
      tape.at = at + 8;
      return tape.stringAt(at);
    case Scalar.Uint8:
      tape.at = at + 1;
      return view.getUint8(at);
    case Scalar.Int8:
      tape.at = at + 1;
      return view.getInt8(at);
    case Scalar.Uint16:
      tape.at = at + 2;
      return view.getUint16(at, true);
    case Scalar.Int16:
      tape.at = at + 2;
      return view.getInt16(at, true);
    case Scalar.Uint32:
      tape.at = at + 4;
      return view.getUint32(at, true);
    case Scalar.Int32:
      tape.at = at + 4;
      return view.getInt32(at, true);
    case Scalar.Float32:
      tape.at = at + 4;
      return view.getFloat32(at, true);
    default:
      tape.at = at + 8;
      return view.getFloat64(at, true);
  }
}

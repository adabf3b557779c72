// What is read in place of a field that did not come: its default in the program, or a byte that starts no value.

import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Header, Op, Register } from "../abi";
import { get, header } from "../memory";
import { claimSpare } from "../pools";
import { FormatOp, Missing } from "./abi";

/**
 * The reader is sent here for a field with no default: there is an invalid byte for each `Missing`. Reading it fails
 * and leaves the cursor in place, so with `ZeroValues` each part of the field meets it in turn.
 */
export const ABSENT: usize = memory.data(2);

/** The start of the struct that last lacked a field. */
let lacking: usize = 0;
/** A few bytes could imply a huge value, so what is filled in has `maxBytes` of its own. */
let fillLeft: u32 = 0;

export function forgetMissing<In>(program: usize, reader: In): void {
  store<u16>(ABSENT, 0x101 * u32(reader.invalidByte()));
  fillLeft = header(program, Header.MaxBytes);
}

export function isAbsent(address: usize): bool {
  return address - ABSENT <= usize(Missing.Required);
}

/** Static data and programs lie before any input. */
export function isInInput(address: usize): bool {
  return address >= get(Register.Payload);
}

/**
 * The input address that an error reports. For a default or a zero, it is that of the struct which lacked the field.
 */
export function placeOf(address: usize): usize {
  return isInInput(address) ? address : lacking;
}

/** Sends the reader to what stands for a field of the struct at `start`. `fallback` is a `Field` op's `default`. */
export function seekMissing<In>(program: usize, fallback: usize, start: usize, reader: In): void {
  lacking = placeOf(start);
  if (fallback <= usize(Missing.Required)) {
    reader.input.cursor = ABSENT + fallback;
    return;
  }
  const length = load<u32>(program + fallback);
  reader.head = start;
  if (!charge(length) || !claimSpare(length)) reader.input.fail(Status.TooLarge);
  else reader.input.cursor = program + fallback + 4;
}

/** As Go reads: makes a nil or an absent field into the head of the zero that `op` takes. Returns whether it was one. */
export function becomeZero<In>(op: i32, count: u32, reader: In, end: usize): bool {
  const input = reader.input;
  const isMissing = reader.head === ABSENT;
  // An enum has no zero.
  if ((!isMissing && reader.kind !== Kind.Nil) || op === FormatOp.Variant) return false;
  if (isMissing) {
    input.status = Status.Ok;
    input.end = end;
    if (!charge(1)) input.fail(Status.TooLarge);
  } else {
    lacking = placeOf(reader.head);
  }
  reader.kind = zeroKind(op);
  reader.argument = op === FormatOp.Array ? count : 0;
  return true;
}

function zeroKind(op: i32): Kind {
  switch (op) {
    case FormatOp.Bool:
      return Kind.Bool;
    case FormatOp.Integer:
    case FormatOp.Float:
    case FormatOp.Char:
      return Kind.Unsigned;
    case FormatOp.String:
      return Kind.String;
    case FormatOp.Bytes:
      return Kind.Bytes;
    case FormatOp.Map:
      return Kind.Map;
    case Op.Count:
    case FormatOp.Array:
    case FormatOp.Struct:
      return Kind.Array;
    default:
      return Kind.Nil;
  }
}

function charge(size: u32): bool {
  if (size > fillLeft) return false;
  fillLeft -= size;
  return true;
}

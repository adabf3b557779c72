// What is read in place of a field that did not come: its default in the program, or a byte that starts no value.

import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Header, Op, Register } from "../abi";
import { get, header } from "../memory";
import { claimSpare } from "../pools";
import { Missing, Pack } from "./abi";

/** A byte for each `Missing`. A head fails on it and does not move on, so all the parts of a zero value meet it. */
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

/** Where in the input something is to be blamed. */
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
  if ((!isMissing && reader.kind !== Kind.Nil) || op === Pack.Variant) return false;
  if (isMissing) {
    input.status = Status.Ok;
    input.end = end;
    if (!charge(1)) input.fail(Status.TooLarge);
  } else {
    lacking = placeOf(reader.head);
  }
  reader.kind = zeroKind(op);
  reader.argument = op === Pack.Array ? count : 0;
  return true;
}

function zeroKind(op: i32): Kind {
  switch (op) {
    case Pack.Bool:
      return Kind.Bool;
    case Pack.Integer:
    case Pack.Float:
    case Pack.Char:
      return Kind.Unsigned;
    case Pack.String:
      return Kind.String;
    case Pack.Bytes:
      return Kind.Bytes;
    case Pack.Map:
      return Kind.Map;
    case Op.Count:
    case Pack.Array:
    case Pack.Struct:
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
